package main

import (
	"fmt"
	"slices"
	"strings"
)

func sizeName(record string) string { return lowerFirst(record) + "Size" }

func (r *record) emitDecode(p *printer) {
	p.line("const %s = %d\n", sizeName(r.name), r.size)
	if r.owner != "" {
		p.line("func (r *%s) decodeSample(b []byte, i int) {", r.owner)
	} else {
		p.line("// decode reads r from b, which has at least %s bytes.", sizeName(r.name))
		p.line("func (r *%s) decode(b []byte) {", r.name)
	}
	if r.size > 0 {
		p.line("_ = b[%d]", r.size-1)
	}
	for _, l := range r.leaves {
		from, to := l.offset/8, l.end()/8
		switch {
		case l.implied:
		case l.marksSamples:
			r.series.emitDecode(p, r)
		case l.isRest():
			p.line("r.%s = append(r.%[1]s[:0], b[%d:len(b)-%d]...)", l.selector, from, r.size-from)
			p.line("b = b[len(r.%s):]", l.selector)
		case l.isText():
			p.line("r.%s = layout.Unpad(r.%[1]s, b[%d:%d])", l.selector, from, to)
		case l.isBytes():
			p.line("copy(r.%s[:], b[%d:%d])", l.selector, from, to)
		case l.basic.boolean && l.littleEndian:
			p.line("r.%s = b[%d]&%#x != 0", l.selector, from, 1<<(l.offset%8))
		case l.basic.boolean:
			p.line("r.%s = b[%d]&%#x != 0", l.selector, from, 0x80>>(l.offset%8))
		case l.isAwkward():
			word := fmt.Sprintf("layout.Get(b, %s)", r.entryOf(l))
			p.line("r.%s = %s", l.selector, l.extract(word, 64, 64-l.bits))
		default:
			p.line("r.%s = %s", l.selector, r.load(l))
		}
	}
	p.line("}\n")
}

// load is the expression that reads a numeric field from b.
func (r *record) load(l leaf) string {
	// Read the smallest word that holds the field and lies within the record.
	size := 1
	for 8*size < l.offset%8+l.bits {
		size *= 2
	}
	from := max(min(l.offset/8, r.size-size), 0)
	wordType := fmt.Sprint("uint", 8*size)
	word := fmt.Sprintf("%s.Uint%d(b[%d:%d])", l.order(), 8*size, from, from+size)
	if size == 1 {
		word = fmt.Sprintf("b[%d]", from)
	} else if size > r.size {
		var parts []string
		for i := range r.size {
			parts = append(parts, fmt.Sprintf("%s(b[%d])<<%d", wordType, i, 8*(size-1-i)))
		}
		word = "(" + strings.Join(parts, "|") + ")"
	}
	return l.extract(word, 8*size, l.offset-8*from)
}

// extract is the expression for a field that has so many bits above it in a word.
func (l *leaf) extract(word string, wordBits, above int) string {
	wordType := fmt.Sprint("uint", wordBits)
	word = shift(word, above)
	if l.basic.isSigned() {
		signed := fmt.Sprint("int", wordBits)
		word, wordType = convert(signed, wordType, word), signed
	}
	word = shift(word, l.bits-wordBits)
	if l.basic.isFloat() {
		word = fmt.Sprintf("math.Float%dfrombits(%s)", l.bits, convert(fmt.Sprint("uint", l.bits), wordType, word))
		wordType = fmt.Sprint("float", l.bits)
	}
	return convert(l.goType, wordType, word)
}

func convert(to, from, expr string) string {
	if to == from {
		return expr
	}
	return to + "(" + expr + ")"
}

// shift moves an expression left, or right if by is negative.
func shift(expr string, by int) string {
	switch {
	case by > 0:
		return fmt.Sprint(expr, "<<", by)
	case by < 0:
		return fmt.Sprint(expr, ">>", -by)
	}
	return expr
}

// raw is the expression for a numeric field's bits, sign-extended, in a word.
func (l *leaf) raw(wordType string) string {
	switch value := "r." + l.selector; {
	case l.implied:
		return l.impliedValue()
	case l.basic.boolean:
		return convert(wordType, "uint64", "layout.Bit("+convert("bool", l.goType, value)+")")
	case l.basic.isFloat():
		bits := fmt.Sprintf("math.Float%dbits(%s)", l.bits, convert(fmt.Sprint("float", l.bits), l.goType, value))
		return convert(wordType, fmt.Sprint("uint", l.bits), bits)
	default:
		return convert(wordType, l.goType, value)
	}
}

func (r *record) emitEncode(p *printer) {
	if r.owner != "" {
		p.line("func (r *%s) encodeSample(dst []byte, i int) ([]byte, error) {", r.owner)
	} else {
		p.line("// encode appends r to dst. An error's offset counts from the start of r.")
		p.line("func (r *%s) encode(dst []byte) ([]byte, error) {", r.name)
	}
	size := sizeName(r.name)
	for _, l := range r.leaves {
		r.emitRangeCheck(p, l)
		if l.isRest() {
			size += "+len(r." + l.selector + ")"
		} else if l.marksSamples {
			size += "+" + r.series.bytes("r")
		}
	}
	if len(r.leaves) > 0 {
		p.line("start := len(dst)\ndst = append(dst, make([]byte, %s)...)\nb := dst[start:]", size)
	}
	if r.size > 0 {
		p.line("_ = b[%d]", r.size-1)
	}
	for rest := r.leaves; len(rest) > 0; {
		// A run is the fewest fields that end on a byte boundary.
		n := 1
		for rest[n-1].end()%8 != 0 {
			n++
		}
		switch l := rest[0]; {
		case l.marksSamples:
			r.series.emitEncode(p)
		case l.isRest():
			p.line("b = b[copy(b[%d:], r.%s):]", l.offset/8, l.selector)
		case l.isBytes():
			p.line("copy(b[%d:%d], r.%s[:])", l.offset/8, l.end()/8, l.selector)
		case slices.ContainsFunc(rest[:n], func(l leaf) bool { return l.isAwkward() || l.implied }):
			for _, l := range rest[:n] {
				p.line("layout.Put(b, %s, %s)", r.entryOf(l), l.raw("uint64"))
			}
		default:
			emitRun(p, rest[:n])
		}
		rest = rest[n:]
	}
	p.line("return dst, nil\n}\n")
}

func (r *record) emitRangeCheck(p *printer, l leaf) {
	offset := fmt.Sprint(l.offset / 8)
	if l.isMoved && r.series != nil {
		offset += "+" + r.series.bytes("r")
	}
	switch {
	case l.implied:
	case l.marksSamples:
		p.line("if n := len(r.%s); n > %d {", l.selector, r.series.most)
		p.line("return dst, layout.OutOfRange(%q, \"len(%s)\", %s, int64(n), 0, %d)\n}", p.format, l.path, offset, r.series.most)
	case l.isText() && !l.isRest():
		p.line("if err := layout.CheckText(%q, %q, %s, r.%s, %d); err != nil {\nreturn dst, err\n}",
			p.format, l.path, offset, l.selector, l.bits/8)
	case l.bits < l.basic.bits:
		low, high := l.basic.limits(l.bits)
		condition := fmt.Sprintf("r.%s > %d", l.selector, high)
		wide := "uint64"
		if low < 0 {
			condition += fmt.Sprintf(" || r.%s < %d", l.selector, low)
			wide = "int64"
		}
		p.line("if %s {", condition)
		p.line("return dst, layout.OutOfRange(%q, %q, %s, %s(r.%s), %d, %d)\n}", p.format, l.path, offset, wide, l.selector, low, high)
	}
}

// emitRun writes neighbouring numeric fields, in the widest words that fit.
func emitRun(p *printer, run []leaf) {
	for from, end := run[0].offset, run[len(run)-1].end(); from < end; {
		bits := 64
		for bits > end-from {
			bits /= 2
		}
		to, wordType := from+bits, fmt.Sprint("uint", bits)
		var parts []string
		for _, l := range run {
			if l.end() <= from || l.offset >= to {
				continue
			}
			if l.offset == from && l.end() == to {
				parts = append(parts, l.raw(wordType))
				continue
			}
			part := l.raw("uint64")
			if l.basic.isSigned() {
				part = fmt.Sprintf("(%s&%#x)", part, uint64(1)<<l.bits-1)
			}
			parts = append(parts, convert(wordType, "uint64", shift(part, to-l.end())))
		}
		if word := strings.Join(parts, "|\n"); bits == 8 {
			p.line("b[%d] = %s", from/8, word)
		} else {
			p.line("%s.PutUint%d(b[%d:%d], %s)", run[0].order(), bits, from/8, to/8, word)
		}
		from = to
	}
}
