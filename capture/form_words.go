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
		return len(bytes.TrimLeft(text, delimiters+`" `)) == 0 // a spreadsheet's empty row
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
	isRow := hasPrefix(text, ";;") || hasPrefix(text, ";") && mostlyHex(text) // whose first cell is empty
	return hasPrefix(text, "#", ";", "//", "```", "~~~") && !isRow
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
	const fewestEscapes = 4
	if len(text) < shortestFrameText {
		return false
	}
	if bytes.Count(text, []byte("<0x"))+bytes.Count(text, []byte(`\x`))+controlBytes(text) >= fewestEscapes {
		return true
	}
	return bytes.Contains(text, []byte(`":`)) && frameMember().Match(text) || hasEncodedWords(text)
}

// hasEncodedWords reports whether text has one long word of data, or many groups of hex.
func hasEncodedWords(text []byte) bool {
	const longestRun = 6 // of groups that may be chance
	words := bytes.FieldsFunc(text, func(r rune) bool { return r > '~' || !isAlphanumeric(byte(r)) && r != '+' && r != '?' })
	var groups, run int
	var inGroups tally
	for _, word := range words {
		word = bytes.TrimPrefix(word, []byte("0x"))
		t := tallyOf(word)
		if t.isEncodedWord() {
			return true
		}
		if t.others > 0 || len(word)%2 != 0 {
			run = 0
			continue
		}
		groups++
		run++
		inGroups.decimals += t.decimals
		inGroups.hexLetters += t.hexLetters
		isMixed := inGroups.hexLetters > 0 && inGroups.decimals > 0
		if run >= longestRun && isMixed || run >= 2*longestRun {
			return true
		}
	}
	mostlyGroups := groups >= 3 && 3*groups >= 2*len(words)
	mixedDigits := inGroups.hexLetters > 0 && inGroups.decimals >= inGroups.hexLetters/2
	return mostlyGroups && mixedDigits && inGroups.hexDigits() >= shortestFrameText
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

// isNearlyHex allows one other character for four hex digits.
func (t tally) isNearlyHex() bool { return 4*t.others <= t.hexDigits() }

// isEncodedWord reports whether one word is long hex, sound or not, or base64.
func (t tally) isEncodedWord() bool {
	const shortestHex, shortestDecimal, shortestBase64 = 10, 24, 32
	size := t.hexDigits() + t.others
	isHex := t.hexDigits() >= shortestHex && t.isNearlyHex() && (t.hexLetters > 0 || size >= shortestDecimal)
	hasBothCases := t.capitals > size/5 && t.capitals < size-t.decimals
	isBase64 := size >= shortestBase64 && hasBothCases
	return t.decimals > 0 && (isHex || isBase64)
}
