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
	if !found || len(header) > longestHeader || !opensMonitorHeader(header) {
		return false
	}
	e := entry{line: l.number}
	e.Time, e.err = d.timeOf(l)
	if bytes.Count(header, []byte(">")) > 1 && !bytes.Contains(header, []byte("<")) {
		return d.takeHexAfterHeader(e, trim(plainSpaces(info)))
	}
	if data, problem := parseHex(nil, trim(info)); problem == (hexProblem{}) && isKISS(data) && e.err == nil {
		d.giveKISS(l.number, data, e.Time)
		return true
	}
	frame, err := ax25.ParseMonitor(string(text))
	if err == nil {
		e.Data, err = ax25.Codec{Modulo128: frame.NR > 7 || frame.NS > 7}.Append(nil, frame)
	}
	e.err = cmp.Or(e.err, err, checkSize(max(len(e.Data), 1)))
	d.monitor.entry, d.monitor.held, d.monitor.ruled = e, true, false
	return true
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

// opensMonitorHeader reports whether text starts with a call sign, a > and another.
func opensMonitorHeader(text []byte) bool {
	const longestAddress = len("UOSAT3-11")
	addressSize := func(b []byte) (n int) {
		for n < len(b) && (isDigit(b[n]) || 'A' <= b[n] && b[n] <= 'Z' || b[n] == '-' && n > 0) {
			n++
		}
		return n
	}
	source := addressSize(text)
	if source == 0 || source > longestAddress || !hasPrefix(text[source:], ">") || !slices.ContainsFunc(text[:source], isLetter) {
		return false
	}
	rest := text[source+1:]
	destination := addressSize(rest)
	return destination > 0 && (destination == len(rest) || hasPrefix(rest[destination:], ",", ">", " <", "*"))
}

// takeHexAfterHeader takes what follows a header such as "A>B>UI,?,F0:", which is hex.
func (d *textDecoder) takeHexAfterHeader(e entry, digits []byte) bool {
	if len(digits) == 0 {
		d.stamp = e.Time // the frame is on the next line
		return true
	}
	data, err := appendHex(nil, digits)
	e.Data, e.err = data, cmp.Or(e.err, err)
	if e.err == nil && isKISS(data) {
		d.giveKISS(e.line, data, e.Time)
	} else {
		d.give(e)
	}
	return true
}

// continueMonitor gives the held frame, unless the line leads on to its dump.
func (d *textDecoder) continueMonitor(l *line) bool {
	m := &d.monitor
	switch {
	case !m.held || len(l.text) == 0 && !l.stamp.isWhole():
	case !m.ruled && string(l.text) == "------":
		m.ruled = true
		return true
	case m.ruled && announcedLength(l.text) > 0:
		d.dump.announcement = announcement{length: announcedLength(l.text), line: l.number}
		return true
	case m.ruled && d.dump.announcement.length > 0 && hasPrefix(l.text, "dest ", "source ", "digi "):
		return true
	case m.ruled && d.dump.announcement.length > 0 && hasPrefix(l.text, "000:", "0000:"):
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

func (d *textDecoder) idleMonitor() {
	if !d.monitor.ruled && !d.monitor.dumpsFollow {
		d.releaseMonitor()
	}
}
