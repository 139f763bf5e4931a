package capture

import (
	"bytes"
	"encoding/hex"
	"slices"
	"unicode/utf8"
)

// A rowStyle is how a dump spells its rows.
type rowStyle struct {
	mark         byte // after the offset: a colon, a >, or 0
	offsetDigits int
	groupDigits  int
}

// swapsBytes reports whether the groups are little-endian words, as hexdump and
// od -x print them.
func (s rowStyle) swapsBytes() bool { return s.mark == 0 && s.offsetDigits == 7 && s.groupDigits == 4 }

// A dumpRow is a line that starts with an offset.
type dumpRow struct {
	style     rowStyle
	offset    []byte
	rest      []byte
	wideGap   bool // the offset stands further apart than the groups do
	firstOnly bool // rest has one group
}

// cutOffset splits a line into an offset and the rest. Any number may be an offset
// here, and the dump decides whether it is one.
func cutOffset(text []byte) (r dumpRow, ok bool) {
	const longestOffset = 16
	text = bytes.TrimPrefix(text, []byte("0x"))
	size := hexPrefix(text[:min(len(text), longestOffset+1)])
	if size == 0 || size > longestOffset {
		return r, false
	}
	r.offset, r.style.offsetDigits = text[:size], size
	after := bytes.TrimPrefix(text[size:], []byte("h"))
	r.rest = trimLeft(after)
	gap := len(after) - len(r.rest)
	switch {
	case hasPrefix(r.rest, ">") && digitPrefix(text) == size:
		r.style.mark = '>'
	case hasPrefix(r.rest, ":") && size >= 2:
		r.style.mark = ':'
	case hasPrefix(r.rest, "| ") && size >= 3:
		r.style.mark = '|'
	case size < 3 || gap == 0 && len(after) > 0:
		return r, false
	}
	if r.style.mark != 0 {
		r.rest = trimLeft(bytes.TrimPrefix(r.rest[1:], []byte(":")))
	}
	first, others := cutWord(r.rest)
	r.style.groupDigits, r.firstOnly = hexPrefix(first), len(others) == 0
	if r.style.mark == ':' && hasPrefix(first[r.style.groupDigits:], ":") {
		return r, false // hex with colons between its bytes
	}
	r.wideGap = !r.firstOnly && gap > len(r.rest)-len(first)-len(others)
	return r, true
}

// isFirst reports whether the row opens a dump. DK3WN's offsets count from 1.
func (r *dumpRow) isFirst() bool {
	value := bytes.TrimLeft(r.offset, "0")
	return len(value) == 0 || r.style.mark == '>' && string(value) == "1"
}

// isSecond reports whether the offset is the usual one of a dump's second row.
func (r *dumpRow) isSecond() bool {
	return slices.Contains([]string{"8", "10", "16", "20"}, string(bytes.TrimLeft(r.offset, "0")))
}

// standsOut reports whether the offset cannot be the first group of a line of hex.
func (r *dumpRow) standsOut() bool {
	s := r.style
	switch {
	case s.groupDigits < 2 || s.groupDigits%2 != 0 && s.offsetDigits != 7:
		return false
	case s.mark != 0:
		return true
	}
	beforeBytes := s.groupDigits == 2 && (!r.firstOnly || s.offsetDigits > 4)
	beforeWords := s.offsetDigits >= 6 && s.offsetDigits != s.groupDigits && s.groupDigits <= 8 && !r.firstOnly
	return r.wideGap || beforeBytes || beforeWords
}

// A rowEnd is what follows the bytes of a row.
type rowEnd uint8

const (
	cleanEnd      rowEnd = iota // nothing, or the same bytes as characters
	otherRendered               // characters that are not these bytes
	brokenEnd                   // something that is neither
)

// appendBytes appends a row's bytes, without the column of characters after them.
// That column may itself look like hex, so it is known by showing the same bytes.
func (r *dumpRow) appendBytes(dst []byte, groupDigits int, rendered bool) (out []byte, end rowEnd, hasColumn bool) {
	type place struct{ size, at, gap int } // after a group: bytes so far, where the text goes on, and the spaces before it
	var space [40]place
	places, start, text := space[:0], len(dst), r.rest
	for at := 0; at < len(text); {
		digits := hexPrefix(text[at:])
		next := at + digits
		if digits == 0 || digits%2 != 0 || digits > groupDigits || next < len(text) && !isSpace(text[next]) && text[next] != '-' {
			break
		}
		dst, _ = hex.AppendDecode(dst, text[at:next]) // whole pairs of digits
		at = len(text) - len(trimLeft(text[next:]))
		// DOS's debug puts a dash in the middle of the row.
		if middle := len(dst)-start == 8; middle && hasPrefix(text[at:], "-") && hexPrefix(trimLeft(text[at+1:])) == 2 {
			at = len(text) - len(trimLeft(text[at+1:]))
		}
		places = append(places, place{len(dst), at, at - next})
		if digits < groupDigits {
			break
		}
	}
	if len(places) == 0 {
		return dst, brokenEnd, false
	}
	last := places[len(places)-1]
	// The column has a character a byte, so it takes at most half of the groups.
	for i := len(places) - 1; i >= len(places)/2-1 && i >= max(len(places)-32, 0); i-- {
		p := places[i]
		apart := rendered || p.gap > places[0].gap || i == 0 && p.gap > 1 || last.at < len(text)
		if p.at < len(text) && apart && shows(text[p.at:], dst[start:p.size]) {
			return dst[:p.size], cleanEnd, true
		}
	}
	tail := text[last.at:]
	switch {
	case len(tail) == 0 || hasPrefix(tail, "#", "//"):
		return dst, cleanEnd, false
	case (last.gap > places[0].gap || tail[0] == '|') && utf8.RuneCount(tail) <= 2*len(places)*groupDigits/2+2 && !looksLikeData(tail):
		return dst, otherRendered, true
	}
	return dst, brokenEnd, false
}

// shows reports whether some characters are a rendering of the bytes. Tools differ
// in how they show the others, so only letters and digits are compared.
func shows(characters, data []byte) bool {
	const frame = len("||")
	isPlain := func(c byte) bool { return isLetter(c) || isDigit(c) }
	visible, next := 0, 0
	for _, c := range characters {
		if isVisible(c) {
			visible++
		}
		if !isPlain(c) {
			continue
		}
		for next < len(data) && !isPlain(data[next]) {
			next++
		}
		if next == len(data) || data[next] != c {
			return false
		}
		next++
	}
	return visible <= len(data)+frame && !slices.ContainsFunc(data[next:], isPlain)
}
