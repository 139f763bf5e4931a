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
	start, text := len(dst), r.rest
	dst, groups := appendGroups(dst, text, groupDigits)
	if len(groups) == 0 {
		return dst, brokenEnd, false
	}
	last, usualGap := groups[len(groups)-1], groups[0].gap
	tail := text[last.next:]
	// The column has a character a byte, so it takes at most half of the groups.
	const widestColumn = 32
	earliest := max(len(groups)/2-1, len(groups)-widestColumn, 0)
	for i := len(groups) - 1; i >= earliest; i-- {
		g := groups[i]
		hasWideGap := g.gap > usualGap || i == 0 && g.gap > 1
		mayBeColumn := g.next < len(text) && (rendered || hasWideGap || len(tail) > 0)
		if mayBeColumn && shows(text[g.next:], dst[start:g.size]) {
			return dst[:g.size], cleanEnd, true
		}
	}
	if len(tail) == 0 || hasPrefix(tail, "#", "//") {
		return dst, cleanEnd, false
	}
	standsApart := last.gap > usualGap || tail[0] == '|'
	fitsColumn := utf8.RuneCount(tail) <= len(groups)*groupDigits+len("||")
	if standsApart && fitsColumn && !looksLikeData(tail) {
		return dst, otherRendered, true
	}
	return dst, brokenEnd, false
}

// A groupEnd has the bytes so far, where the text goes on, and the spaces before that.
type groupEnd struct{ size, next, gap int }

// appendGroups appends the groups of hex digits that text begins with.
func appendGroups(dst, text []byte, groupDigits int) ([]byte, []groupEnd) {
	const halfRow = 8 // bytes, after which DOS's debug puts a dash
	start, groups := len(dst), make([]groupEnd, 0, 2*halfRow)
	for rest, digits := text, groupDigits; digits == groupDigits; {
		digits = hexPrefix(rest)
		after := rest[digits:]
		isWord := len(after) == 0 || hasPrefix(after, " ", "\t", "-")
		if digits == 0 || digits%2 != 0 || digits > groupDigits || !isWord {
			break
		}
		dst, _ = hex.AppendDecode(dst, rest[:digits]) // whole pairs of digits
		rest = trimLeft(after)
		if len(dst)-start == halfRow && hasPrefix(rest, "-") && hexPrefix(trimLeft(rest[1:])) == 2 {
			rest = trimLeft(rest[1:])
		}
		groups = append(groups, groupEnd{size: len(dst), next: len(text) - len(rest), gap: len(after) - len(rest)})
	}
	return dst, groups
}

// shows reports whether some characters are a rendering of the bytes. Tools differ
// in how they show the others, so only letters and digits are compared.
func shows(characters, data []byte) bool {
	only := func(wanted func(byte) bool, b []byte) []byte {
		return slices.DeleteFunc(bytes.Clone(b), func(c byte) bool { return !wanted(c) })
	}
	visible := only(isVisible, characters)
	return len(visible) <= len(data)+len("||") && bytes.Equal(only(isAlphanumeric, visible), only(isAlphanumeric, data))
}
