package capture

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/satcodec/satcodec/ax25"
)

// A heldMonitor is the frame of a monitor line. It waits for the next line, since
// Dire Wolf may follow it with a dump of the same frame, which has every bit.
type heldMonitor struct {
	entry
	held, ruled bool // ruled: the line of dashes before a dump has come
	// dumpsFollow says that this log has shown such dumps.
	dumpsFollow bool
	// unrepeated says that the frame has been given, and nothing else since.
	unrepeated bool
}

// takeMonitor takes a line such as "[0] UOSAT3-11>TLM:text<0x00>".
func (d *textDecoder) takeMonitor(l *line) bool {
	const longestHeader = 160
	if bytes.IndexByte(l.text[:min(len(l.text), longestHeader)], '>') < 0 {
		return false
	}
	text := cutChannel(l, bytes.TrimPrefix(trimLeft(l.exact), []byte("\uFEFF")))
	header, info, found := bytes.Cut(text, []byte(":"))
	source, _, _ := bytes.Cut(header, []byte(">"))
	if !found || len(header) > longestHeader || !monitorHeader().Match(header) || !slices.ContainsFunc(source, isLetter) {
		return false
	}
	e := entry{line: l.number}
	e.Time, e.err = d.timeOf(l)
	digits := trim(plainSpaces(info))
	data, problem := parseHex(nil, digits)
	promisesHex := bytes.Count(header, []byte(">")) > 1 && !bytes.Contains(header, []byte("<")) // as in A>B>UI,?,F0:
	switch {
	case problem == (hexProblem{}) && isKISS(data) && e.err == nil:
		d.giveKISS(l.number, data, e.Time)
	case promisesHex && len(digits) == 0:
		d.stamp = e.Time // the frame is on the next line
	case promisesHex:
		d.giveHex(e, digits)
	default:
		d.holdMonitor(e, text)
	}
	return true
}

func (d *textDecoder) holdMonitor(e entry, text []byte) {
	frame, err := ax25.ParseMonitor(string(text))
	if err == nil {
		e.Data, err = ax25.Codec{Modulo128: frame.NR > 7 || frame.NS > 7}.Append(nil, frame)
	}
	e.err = cmp.Or(e.err, err, checkSize(max(len(e.Data), 1)))
	d.monitor.entry = e
	d.monitor.held, d.monitor.ruled = true, false
}

// cutChannel takes off Dire Wolf's channel, such as [0.4], and keeps the time that
// its option -T puts there.
func cutChannel(l *line, text []byte) []byte {
	const longestChannel = len("[0.4.1")
	inside, rest, closed := bytes.Cut(text, []byte("]"))
	channel, when := cutWord(plainSpaces(inside))
	if !closed || !hasPrefix(channel, "[") || len(channel) > longestChannel {
		return text
	}
	if s, ok := wholeStamp(when); ok && s.hasDate() {
		l.stamp = s
	}
	rest = bytes.TrimLeft(rest, " "+noBreakSpace)
	// Dire Wolf spells a frame's last space as <0x20>, so any here came with the copying.
	return bytes.TrimRight(rest, " \t")
}

// monitorHeader starts with a call sign, a > and another.
var monitorHeader = pattern(`^[0-9A-Z][-0-9A-Z]{0,8}>[0-9A-Z][-0-9A-Z]*(?:$|[,>*]| <)`)

// continueMonitor gives the held frame, unless the line leads on to its dump.
func (d *textDecoder) continueMonitor(l *line) bool {
	m := &d.monitor
	isAnnounced := m.ruled && d.dump.announcement.length > 0
	switch {
	case !m.held || l.isBlank():
	case !m.ruled && string(l.text) == "------":
		m.ruled = true
		return true
	case m.ruled && announcedLength(l.text) > 0:
		d.dump.announcement = announcement{length: announcedLength(l.text), line: l.number}
		return true
	case isAnnounced && hasPrefix(l.text, "dest ", "source ", "digi "):
		return true
	case isAnnounced && hasPrefix(l.text, "000:", "0000:"):
		m.held, m.dumpsFollow = false, true
		d.stamp = m.Time
	default:
		d.releaseMonitor()
	}
	return false
}

func (d *textDecoder) releaseMonitor() {
	if d.monitor.held {
		d.monitor.held = false
		announced := d.dump.announcement
		d.give(d.monitor.entry)
		d.dump.announcement = announced
		d.monitor.unrepeated = d.monitor.err == nil
	}
}

// isRepeatedBy reports whether a dump shows the frame of the monitor line above it. That
// line has been given if what stands between them is not exactly as Dire Wolf writes it.
func (m *heldMonitor) isRepeatedBy(dump entry) bool {
	if !m.unrepeated || dump.line-m.line > dumpReach {
		return false
	}
	shown, err := ax25.Decode(m.Data)
	if err != nil {
		return false
	}
	dumped, err := ax25.Decode(dump.Data)
	return err == nil && dumped.String() == shown.String()
}
