package capture

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"

	"github.com/satcodec/satcodec/internal/fault"
)

// A dump is the frame that a log's rows are adding up to.
type dump struct {
	announcement announcement
	rendered     []byte // a frame that the next line may show as characters
	dumpRows
}

// An announcement is what a log says before a dump.
type announcement struct {
	length int // 0 if it does not say
	line   int
	bare   bool // the rows have no offsets, as in a soundmodem's log
	kiss   bool // it is of a KISS frame, with its delimiters
	hidden int  // bytes of KISS and AX.25 that the length counts, and the rows may leave out
}

type dumpRows struct {
	open      bool
	announced announcement
	first     entry // its line, its time, and the line as words
	style     rowStyle
	origin    int     // the first offset
	wrongBase [3]bool // which of offsetBases the offsets have ruled out
	data      []byte

	rows, firstSize, lastSize int
	hasColumn                 bool // of characters
	doubtful                  bool // the last row's characters are not its bytes
	damaged                   bool // it has been reported, and its other rows are passed over
	squeezed                  bool // a * stands for copies of the last row
}

// The most lines from an announcement to its dump, and to one with no offsets.
const dumpReach, bareReach = 12, 2

var offsetBases = [...]int{16, 10, 8}

// modemHeader knows "1: [AX100] [02:42:06R]" and "1:Fm A To B <UI> [02:42:06R]".
var modemHeader = pattern(`^\d:.{3,}:..:..[RT]\]`)

var lengthLabel = pattern(`(?:pdu[ _]length =|, length =| len:)\s*(\d+)|(\d+) (?:Payload Bytes|Bytes KISS Frame)`)

// announcedLength reads the size from a line before a dump, or returns 0.
func announcedLength(text []byte) int {
	if !bytes.Contains(text, []byte("len")) && !bytes.Contains(text, []byte("Bytes")) {
		return 0 // sooner than the pattern could tell
	}
	if match := lengthLabel().FindSubmatch(text); match != nil {
		return max(smallNumber(match[1]), smallNumber(match[2]))
	}
	return 0
}

func smallNumber(digits []byte) int {
	n, _ := strconv.ParseUint(string(digits), 10, 30) // 0 if there are none
	return int(n)
}

// hiddenBytes returns the size of all but the payload of the KISS frame that a line such
// as "from A to B via C,D:" describes.
func hiddenBytes(text []byte) int {
	const kissBytes, addressSize, controlAndPID = 3, 7, 2
	_, via, _ := bytes.Cut(text, []byte(" via "))
	digipeaters := bytes.FieldsFunc(via, func(r rune) bool { return r == ',' || r == ' ' || r == ':' })
	return kissBytes + (2+len(digipeaters))*addressSize + controlAndPID
}

// isPayload reports whether data is all that the announced frame carries.
func (a announcement) isPayload(data []byte) bool {
	escapes := bytes.Count(data, []byte{kissFrameEnd}) + bytes.Count(data, []byte{kissEscape})
	shown := a.length - a.hidden
	return a.hidden > 0 && (shown == len(data) || shown == len(data)+escapes)
}

// takeDumpHeader takes a line that announces a dump.
func (d *textDecoder) takeDumpHeader(l *line) bool {
	a := &d.dump.announcement
	switch length := announcedLength(l.text); {
	case bytes.IndexByte(l.text, ':') == 1 && modemHeader().Match(l.text):
		*a = announcement{line: l.number, bare: true}
	case length > 0:
		fromModem := a.bare && l.number-a.line <= bareReach || bytes.Contains(l.text, []byte(" RS_err:"))
		*a = announcement{length: length, line: l.number, bare: fromModem, kiss: bytes.Contains(l.text, []byte("KISS"))}
	case hasPrefix(l.text, "Packet number "): // GetKISS+
		*a = announcement{line: l.number, kiss: true}
	case a.kiss && hasPrefix(l.text, "from "):
		a.hidden = hiddenBytes(l.text)
	default:
		return false
	}
	d.noteTime(l.number, &l.stamp)
	d.previous = otherLine
	return true
}

// takeDump takes the first row of a dump, or a later one whose first is missing.
func (d *textDecoder) takeDump(l *line) bool {
	p := &d.dump
	distance := l.number - p.announcement.line
	if distance > dumpReach || p.announcement.bare && distance > bareReach {
		p.announcement = announcement{}
	}
	if p.announcement.bare && isBareRow(l.text) {
		d.openDump(l, rowStyle{})
		d.addBareRow(l)
		return true
	}
	r, ok := cutOffset(l.text)
	switch {
	case !ok || r.style.mark == 0 && d.options.Form == Hex:
		return false
	case r.style.mark == ':' && len(r.rest) == 0:
		return r.style.offsetDigits >= 3 // a frame that fills its last row may be followed by an empty one
	case r.isFirst() && (r.standsOut() || r.style.mark != 0 && (r.style.offsetDigits >= 4 || looksLikeData(r.rest))):
		d.openDump(l, r.style)
		p.origin = smallNumber(r.offset)
		d.addRow(l, &r)
		return true
	case r.isFirst() && r.style.mark == 0 && r.style.offsetDigits >= 6 && r.wideGap && looksLikeData(r.rest):
		// The first group is damaged, so it does not show the style.
		d.openDump(l, r.style)
		d.failDump(l.number, unreadData(l.text))
		return true
	case !r.standsOut() || r.style.mark == 0 && r.offset[0] != '0':
		return false
	}
	return d.takeLaterRow(l, &r)
}

// takeLaterRow takes a row of a dump whose first row is missing, and passes over the rest.
func (d *textDecoder) takeLaterRow(l *line, r *dumpRow) bool {
	const fewestBytes = 4
	data, end, _ := r.appendBytes(d.data[:0], r.style.groupDigits, false)
	hasPlainOffset := r.style.mark == ':' && r.style.offsetDigits >= 3
	switch {
	case d.previous == failedLine:
		// That failure has reported the dump, if it was its first row.
		if r.style.mark == 0 && (end == brokenEnd || !r.isSecond()) {
			return false
		}
	case end == brokenEnd || len(data) < fewestBytes && !hasPlainOffset:
		return false
	default:
		d.giveDoubtful(l, entry{line: l.number, err: layer.Syntax("dump offset", fault.None, string(r.offset), "a first row at 0")})
	}
	d.dump.dumpRows = dumpRows{open: true, style: r.style, damaged: true}
	return true
}

func (d *textDecoder) openDump(l *line, style rowStyle) {
	p := &d.dump
	style.groupDigits = max(style.groupDigits+style.groupDigits%2, 2)
	p.dumpRows = dumpRows{open: true, style: style, announced: p.announcement, first: entry{line: l.number}}
	p.first.Time, p.first.err = d.timeOf(l)
	if style.mark == 0 && style.offsetDigits == 4 {
		p.first.asText = Record{Data: bytes.Clone(l.text), IsText: true, Time: p.first.Time}
	}
}

// continueDump takes a further row of the open dump, or else ends that.
func (d *textDecoder) continueDump(l *line) bool {
	p := &d.dump
	if !p.open {
		return false
	}
	r, hasOffset := cutOffset(l.text)
	isRow := hasOffset && p.isLike(r.style)
	groupsFit := r.style.groupDigits == p.style.groupDigits || !p.isShort() && r.style.groupDigits <= p.style.groupDigits+1
	switch {
	case p.announced.bare:
		if isBareRow(l.text) && (p.damaged || len(l.text) <= 3*p.firstSize+1) {
			d.addBareRow(l)
			return true
		}
	case string(l.text) == "*":
		p.squeezed = true
		return true
	case l.isBlank() && p.rows > 0 && p.lastSize == p.firstSize && !p.isShort():
		return true // mail and web pages put blank lines between the rows
	case isRow && len(r.rest) == 0, p.mayBeSize(&r):
		if d.takeSize(l, &r) {
			return true
		}
	case isRow && r.isFirst():
	case hasOffset && r.isFirst() && r.standsOut() && (p.damaged || r.style.mark != p.style.mark):
		// Another tool's dump begins.
	case isRow && (groupsFit || p.continuesAt(r.offset)):
		d.addRow(l, &r)
		return true
	case !p.isShort() && (p.resemblesRow(l.text) || p.hasNextOffset(l.text)):
		d.failDump(l.number, unreadData(l.text))
		return true
	case !p.isShort() && p.goesOnIn(d.lines.peek()):
		d.failDump(l.number, layer.Syntax("dump", fault.None, "the stray line "+fault.Quote(l.text), "its next row"))
		return false
	}
	d.endDump()
	return false
}

// goesOnIn reports whether a later line is the dump's next row.
func (p *dumpRows) goesOnIn(text []byte) bool {
	var later line
	later.set(0, text)
	r, hasOffset := cutOffset(later.text)
	return hasOffset && p.isLike(r.style) && len(r.rest) > 0 && len(p.data) > 0 && p.continuesAt(r.offset)
}

func (p *dumpRows) isLike(style rowStyle) bool {
	return style.mark == p.style.mark && (style.mark != 0 || style.offsetDigits == p.style.offsetDigits)
}

// mayBeSize reports whether a row is only a number, as hexdump and od end with.
func (p *dumpRows) mayBeSize(r *dumpRow) bool {
	const fewestDigits = 6
	isNumber := r.style.mark == 0 && len(r.rest) == 0 && len(r.offset) >= fewestDigits
	return isNumber && (p.squeezed || len(r.offset) == p.style.offsetDigits)
}

// hasNextOffset reports whether a line is a row that is damaged just after its offset.
func (p *dumpRows) hasNextOffset(text []byte) bool {
	size := hexPrefix(text)
	sameWidth := size == p.style.offsetDigits || p.style.mark == '>' // DK3WN's offsets have no leading zeros
	return sameWidth && size < len(text) && len(p.data) > 0 && p.continuesAt(text[:size])
}

// isShort reports whether the last row lacks bytes, as only a dump's last may.
func (p *dumpRows) isShort() bool {
	isUsualWidth := p.firstSize >= 8 && p.firstSize%4 == 0 || p.firstSize == 10
	return !p.damaged && (p.lastSize < p.firstSize || p.rows == 1 && !isUsualWidth)
}

// resemblesRow reports whether a line is a row whose offset is damaged.
func (p *dumpRows) resemblesRow(text []byte) bool {
	offset, rest := cutWord(text)
	digits, usual := len(bytes.TrimRight(offset, ":")), p.style.offsetDigits
	hasArrow := p.style.mark == '>'
	if hasArrow {
		rest = trimLeft(bytes.TrimPrefix(rest, []byte(">")))
	} else if digits < max(usual-1, 3) || digits > usual+1 {
		return false
	}
	group, _ := cutWord(rest)
	if len(offset) <= 2 {
		return hasArrow && hexPrefix(group) == 2 && bytes.IndexByte(text, '>') > 0
	}
	isGroup := hexPrefix(group) == len(group) && len(group) >= 2 && len(group) <= p.style.groupDigits
	opensHexLine := p.style.mark == ':' && mostlyHex(offset) && isAllHex(offset) && !isDigit(offset[0])
	return isGroup && !opensHexLine
}

// position returns the offset's value in each base, or -1.
func (p *dumpRows) position(offset []byte, base int) int {
	n, err := strconv.ParseUint(string(offset), offsetBases[base], 31)
	if err != nil || p.wrongBase[base] {
		return -1
	}
	return int(n) - p.origin
}

func (p *dumpRows) continuesAt(offset []byte) bool {
	return p.position(offset, 0) == len(p.data) || p.position(offset, 1) == len(p.data) || p.position(offset, 2) == len(p.data)
}

// moveTo checks that a row starts where the data ends, after any rows that a * stood for.
func (p *dumpRows) moveTo(offset []byte) error {
	for base := 0; p.squeezed && p.lastSize > 0 && base < len(offsetBases); base++ {
		if target := p.position(offset, base); target >= 0 {
			for len(p.data)+p.lastSize <= min(target, MaxFrame+p.lastSize) {
				p.data = append(p.data, p.data[len(p.data)-p.lastSize:]...)
			}
			p.squeezed = false
		}
	}
	switch {
	case len(p.data) > MaxFrame:
		return tooLong("frame", MaxFrame)
	case p.continuesAt(offset):
		for base := range offsetBases {
			p.wrongBase[base] = p.position(offset, base) != len(p.data)
		}
		return nil
	case p.style.mark == '>':
		return layer.Syntax("dump offset", fault.None, string(offset), strconv.Itoa(len(p.data)+p.origin))
	}
	return layer.Syntax("dump offset", fault.None, fmt.Sprintf("%04s", bytes.TrimLeft(offset, "0")), fmt.Sprintf("%04x", len(p.data)))
}

func (d *textDecoder) addRow(l *line, r *dumpRow) {
	p := &d.dump
	if p.damaged {
		return
	}
	if err := p.moveTo(r.offset); err != nil {
		d.failDump(l.number, err)
		return
	}
	start := len(p.data)
	var end rowEnd
	p.data, end, p.hasColumn = r.appendBytes(p.data, p.style.groupDigits, p.hasColumn)
	isOctal := p.style.offsetDigits == 7 && p.style.groupDigits == 6 // as od prints by default
	if end == brokenEnd || isOctal {
		_, err := appendHex(nil, r.rest)
		d.failDump(l.number, cmp.Or(err, unreadData(l.text)))
		return
	}
	for i := start; p.style.swapsBytes() && i+1 < len(p.data); i += 2 {
		p.data[i], p.data[i+1] = p.data[i+1], p.data[i]
	}
	p.doubtful = end == otherRendered
	d.countRow(l, len(p.data)-start)
}

// isBareRow reports whether a line is bytes that stand apart, or was before it was damaged.
func isBareRow(text []byte) bool {
	if first, _ := cutWord(text); len(first) == 2 && isAllHex(first) {
		return true
	}
	if r, ok := cutOffset(text); ok && r.isFirst() && r.standsOut() {
		return false
	}
	const longestWord = 4 // on average, with its space
	return longestWord*bytes.Count(text, []byte(" ")) >= len(text) && looksLikeData(text)
}

func (d *textDecoder) addBareRow(l *line) {
	p := &d.dump
	if p.damaged {
		return
	}
	row, err := appendHex(d.data[:0], l.text)
	if err != nil {
		d.failDump(l.number, err)
		return
	}
	p.data = append(p.data, row...)
	d.countRow(l, len(row))
}

// cspHeader is the bytes that some modems leave out of the length.
const cspHeader = 4

// countRow ends the dump at once if it is whole, in case the log is live.
func (d *textDecoder) countRow(l *line, size int) {
	p := &d.dump
	p.rows++
	p.lastSize = size
	if p.rows == 1 {
		p.firstSize = size
	}
	n, a := len(p.data), p.announced
	switch {
	case n > MaxFrame:
		d.failDump(l.number, tooLong("frame", MaxFrame))
	case a.bare:
		if a.length > 0 && (n == a.length+cspHeader || n == a.length && p.isShort()) {
			d.endDump()
		}
	case n == a.length && (!a.kiss || p.data[0] != kissFrameEnd || isKISS(p.data)):
		d.endDump()
	}
}

// takeSize takes the line of hexdump and od that has only the size, and reports
// false if the line is something else.
func (d *textDecoder) takeSize(l *line, r *dumpRow) bool {
	p := &d.dump
	if r.style.mark == 0 && !hasPrefix(r.offset, "0") && !p.squeezed {
		return false
	}
	if p.style.swapsBytes() && !p.squeezed && !p.continuesAt(r.offset) && len(p.data) > 0 {
		p.data = p.data[:len(p.data)-1] // the last word was padded
	}
	if !p.damaged {
		if err := p.moveTo(r.offset); err != nil {
			d.failDump(l.number, err)
		}
	}
	d.endDump()
	return true
}

func (d *textDecoder) failDump(line int, err error) {
	if p := &d.dump; !p.damaged {
		p.damaged = true
		e := entry{line: line, err: err}
		if line == p.first.line {
			e.asText = p.first.asText
		}
		d.give(e)
	}
}

// opensKISS reports whether the rows start a KISS frame, by the log's word or by their own look.
func (p *dumpRows) opensKISS() bool {
	return hasPrefix(p.data, "\xC0\x00") || p.announced.kiss && hasPrefix(p.data, "\xC0")
}

func (d *textDecoder) idleDump() {
	if p := &d.dump; p.open && p.isShort() && p.announced.length == 0 && !p.style.swapsBytes() {
		d.endDump()
	}
}

func (d *textDecoder) endDump() {
	p := d.dump.dumpRows
	d.dump.dumpRows = dumpRows{}
	if !p.open || p.damaged {
		return
	}
	e, a, n := p.first, p.announced, len(p.data)
	e.Data = p.data
	if p.rows > 1 {
		e.asText = Record{}
	}
	if p.style.mark == '>' {
		d.dump.rendered = p.data
	}
	switch {
	case e.err != nil:
	case a.isPayload(p.data):
	case isKISS(p.data) && (a.length == 0 || a.kiss):
		d.giveKISS(e.line, p.data, e.Time)
		return
	case a.length == 0 && p.opensKISS():
		e.err = layer.Length("dump", fault.None, n, "the rest of a KISS frame, up to its closing C0")
	case a.length != 0 && n != a.length && (!a.bare || n != a.length+cspHeader):
		e.err = layer.Length("dump", fault.None, n, strconv.Itoa(a.length)+", as the log says")
	case p.squeezed:
		e.err = layer.Syntax("dump", fault.None, "a * at the end", "the size after it")
	case a.length == 0 && p.doubtful:
		e.err = layer.Syntax("dump", fault.None, "a last row whose characters are not its bytes", "the same in both")
	case d.monitor.isRepeatedBy(e):
		d.forgetContext()
		return
	}
	d.give(e)
}

// takeRendering takes the line of characters that DK3WN's logs print after the rows.
func (d *textDecoder) takeRendering(l *line) bool {
	data := d.dump.rendered
	d.dump.rendered = nil
	return data != nil && len(l.text) > 0 && shows(l.whole, data)
}
