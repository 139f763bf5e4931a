package capture

import (
	"bytes"
	"cmp"

	"github.com/satcodec/satcodec/internal/fault"
)

// takeRemark takes a blank line, a comment, or a line that is only a time. A time
// belongs to the next frame.
func (d *textDecoder) takeRemark(l *line) bool {
	text := l.text
	switch {
	case len(text) == 0:
		d.noteTime(l.number, &l.stamp)
	case isComment(text):
		text = trim(bytes.TrimLeft(text, "#;/"))
		if s, ok := wholeStamp(text); ok && !s.isCounted() {
			d.noteTime(l.number, &s)
		}
	default:
		return isEmptyRow(text)
	}
	return true
}

func (d *textDecoder) noteTime(line int, s *stamp) {
	if !s.isWhole() {
		return // a date alone would have to be given an hour
	}
	when, err := d.clock.time(s)
	if err != nil {
		d.fail(line, err)
	}
	d.stamp = when
}

func isComment(text []byte) bool {
	return text[0] == '#' || hasPrefix(text, "//", "```", "~~~") || text[0] == ';' && !hasPrefix(text, ";;") && !mostlyHex(text)
}

// isEmptyRow knows the rows that a spreadsheet saves below its data.
func isEmptyRow(text []byte) bool {
	return len(bytes.TrimLeft(text, delimiters+`" `)) == 0
}

// takeWords accounts for a line that no other recogniser took. If it looks like
// frame data, it is a failure.
func (d *textDecoder) takeWords(l *line) bool {
	text := withoutRemark(l.text)
	strict := d.options.Form == Hex || d.options.Form == SatNOGS
	nearlyHex := strict || mostlyHex(text) && (len(text) >= shortestFrameText || d.previous == hexLine)
	switch {
	case nearlyHex:
		_, err := appendHex(d.data[:0], text)
		d.giveDoubtful(l, entry{line: l.number, err: cmp.Or(err, unreadData(text))})
	case !looksLikeData(text):
		d.giveWords(l)
	case d.options.KeepText:
		d.giveDoubtful(l, entry{line: l.number, err: unreadData(text)})
	default:
		d.holdWords(l, unreadData(text))
		d.previous = failedLine
	}
	return true
}

func unreadData(text []byte) error {
	return layer.Syntax("line", fault.None, fault.Quote(text), "frame data in a known form")
}

func (d *textDecoder) giveWords(l *line) {
	d.previous = otherLine
	if !d.options.KeepText {
		d.holdWords(l, nil)
		return
	}
	e := textEntry(l.number, l.text)
	e.Time, _ = d.timeOf(l) // plain words need no time
	d.queue = append(d.queue, e)
}

// giveDoubtful gives a frame or a failure from a line that may as well be words.
func (d *textDecoder) giveDoubtful(l *line, e entry) {
	if !d.options.KeepText && (d.isClaimed(l.whole) || e.err != nil && d.wanted(l.whole)) {
		d.queue = append(d.queue, textEntry(l.number, l.whole))
		return
	}
	if !e.asText.IsText {
		when, err := d.timeOf(l)
		if err != nil {
			d.fail(l.number, err)
			return
		}
		e.Time, e.asText = when, Record{Data: l.text, IsText: true, Time: when}
	}
	d.give(e)
}

// withoutRemark drops a comment at the end of a line.
func withoutRemark(text []byte) []byte {
	for _, mark := range [...]string{"#", " //"} {
		if i := bytes.Index(text, []byte(mark)); i > 0 && !bytes.ContainsAny(text[:i], `|"`) {
			text = trim(text[:i])
		}
	}
	return text
}

// shortestFrameText is the fewest hex digits that are taken as a damaged frame.
const shortestFrameText = 8

// looksLikeData reports whether words hold something that may be a frame: hex in
// bytes or in groups, base64, or escaped bytes.
func looksLikeData(text []byte) bool {
	const fewestEscapes, longestRun = 4, 6
	if len(text) < shortestFrameText {
		return false
	}
	if bytes.Count(text, []byte("<0x"))+bytes.Count(text, []byte(`\x`))+controlBytes(text) >= fewestEscapes {
		return true
	}
	if hasFrameMember(text) {
		return true
	}
	var all, groups, run int
	var inGroups tally
	for len(text) > 0 {
		var word []byte
		word, text = cutToken(text)
		if len(word) == 0 {
			continue
		}
		word = bytes.TrimPrefix(word, []byte("0x"))
		t := tallyOf(word)
		if t.isEncodedWord() {
			return true
		}
		all++
		if t.others > 0 || len(word)%2 != 0 {
			run = 0
			continue
		}
		groups++
		run++
		inGroups.decimals += t.decimals
		inGroups.hexLetters += t.hexLetters
		if run >= longestRun && inGroups.hexLetters > 0 && inGroups.decimals > 0 || run >= 2*longestRun {
			return true
		}
	}
	mostlyGroups := groups >= 3 && 3*groups >= 2*all
	mixedDigits := inGroups.hexLetters > 0 && inGroups.decimals >= inGroups.hexLetters/2
	return mostlyGroups && mixedDigits && inGroups.hexDigits() >= shortestFrameText
}

// cutToken splits off letters and digits, with the marks of base64, and drops one
// byte after them.
func cutToken(text []byte) (token, rest []byte) {
	end := 0
	for end < len(text) && (isLetter(text[end]) || isDigit(text[end]) || text[end] == '+' || text[end] == '?') {
		end++
	}
	return text[:end], text[min(end+1, len(text)):]
}

// A tally counts the kinds of character in a word.
type tally struct{ decimals, hexLetters, others, capitals int }

func tallyOf(word []byte) (t tally) {
	for _, c := range word {
		switch {
		case isDigit(c):
			t.decimals++
		case isHexDigit(c):
			t.hexLetters++
		default:
			t.others++
		}
		if 'A' <= c && c <= 'Z' {
			t.capitals++
		}
	}
	return t
}

func (t tally) hexDigits() int { return t.decimals + t.hexLetters }

// isEncodedWord reports whether one word is long hex, sound or not, or base64.
func (t tally) isEncodedWord() bool {
	const shortestHex, shortestDecimal, shortestBase64 = 10, 24, 32
	size := t.hexDigits() + t.others
	isHex := t.hexDigits() >= shortestHex && 4*t.others <= t.hexDigits() && t.decimals > 0 && (t.hexLetters > 0 || size >= shortestDecimal)
	return isHex || size >= shortestBase64 && t.decimals > 0 && 5*t.capitals > size && t.capitals < size-t.decimals
}
