package origami

import "slices"

// missed stands for a character that was heard and not understood.
const missed = '?'

// hexValue returns the value of a digit in capitals, or -1.
func hexValue(c byte) int {
	switch {
	case '0' <= c && c <= '9':
		return int(c - '0')
	case 'A' <= c && c <= 'F':
		return int(c-'A') + 10
	}
	return -1
}

// A gap is what lies between two characters.
type gap uint8

const (
	noGap   gap = iota
	wrapGap     // the end of a long line, which may fall inside a group
	wordGap
)

// A digit is a character in capitals, with its place.
type digit struct {
	char     byte
	before   gap
	line     int
	position int64
}

// digits are words of hex digits, end to end.
type digits []digit

func (ds digits) String() string {
	b := make([]byte, len(ds))
	for i, d := range ds {
		b[i] = d.char
	}
	return string(b)
}

func (ds digits) is(word string) bool {
	return slices.EqualFunc(ds, []byte(word), func(d digit, c byte) bool { return d.char == c })
}

// boundary reports whether a word or a line ends before digit i.
func (ds digits) boundary(i int) bool { return i == 0 || i == len(ds) || ds[i].before != noGap }

// wordEnd returns the end of the word that has digit i.
func (ds digits) wordEnd(i int) int {
	for !ds.boundary(i + 1) {
		i++
	}
	return i + 1
}

// wordStart returns the start of the word that ends before digit i.
func (ds digits) wordStart(i int) int {
	for !ds.boundary(i - 1) {
		i--
	}
	return i - 1
}

// startsLine reports whether digit i is on a later line than the one before it.
func (ds digits) startsLine(i int) bool { return 0 < i && i < len(ds) && ds[i].line != ds[i-1].line }

// operatorWords are the abbreviations and signal reports that are spelt in hex digits.
var operatorWords = [...]string{"73", "72", "88", "DE", "FB", "EE", "AA", "AB", "599", "579", "559"}

func (ds digits) isOperatorWord() bool { return slices.ContainsFunc(operatorWords[:], ds.is) }

// isClock reports whether a word is a time of day, as 1433 or 143310.
func (ds digits) isClock() bool {
	if len(ds) != 4 && len(ds) != 6 || slices.ContainsFunc(ds, func(d digit) bool { return d.char > '9' }) {
		return false
	}
	hour := 10*hexValue(ds[0].char) + hexValue(ds[1].char)
	return hour < 24 && ds[2].char < '6'
}

// withoutChatter returns how many digits are left when an operator's words, and
// at most one time of day, are taken off the end.
func (ds digits) withoutChatter() int {
	end, sawClock := len(ds), false
	for end > 0 {
		word := ds[ds.wordStart(end):end]
		switch {
		case word.isOperatorWord():
		case word.isClock() && !sawClock:
			sawClock = true
		default:
			return end
		}
		end -= len(word)
	}
	return 0
}

// inEvenBlocks reports whether the words are of one length but for a shorter last
// one, as in pairs or the five-character groups of a log sheet.
func (ds digits) inEvenBlocks() bool {
	block := ds.wordEnd(0)
	for i := 1; i < len(ds); i++ {
		if i%block == 0 && ds[i].before == noGap || i%block != 0 && ds[i].before == wordGap {
			return false
		}
	}
	return true
}

// mayStartBeacon reports whether the first two digits can be a mode byte.
func (ds digits) mayStartBeacon() bool {
	if len(ds) < 2 {
		return false
	}
	mode, switches := ds[0].char, ds[1].char
	return (mode == '5' || mode == '6' || mode == 'A' || mode == missed) &&
		(switches == '5' || switches == '6' || switches == '9' || switches == 'A' || switches == missed)
}
