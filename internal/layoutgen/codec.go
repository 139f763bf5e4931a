package main

import (
	"fmt"
	"strings"
)

func (r *record) sizeName() string { return lowerFirst(r.name) + "Size" }

func (r *record) emitDecode(p *printer) {
	p.line("const %s = %d\n", r.sizeName(), r.size)
	p.line("// decode reads r from b, which has at least %s bytes.", r.sizeName())
	p.line("func (r *%s) decode(b []byte) {", r.name)
	if r.size > 0 {
		p.line("_ = b[%d]", r.size-1)
	}
	for _, l := range r.leaves {
		from, to := l.offset/8, l.end()/8
		switch {
		case l.isRest():
			p.line("r.%s = append(r.%[1]s[:0], b[%d:len(b)-%d]...)", l.path, from, r.size-from)
			p.line("b = b[len(r.%s):]", l.path)
		case l.isText():
			p.line("r.%s = layout.Unpad(r.%[1]s, b[%d:%d])", l.path, from, to)
		case l.isBytes():
			p.line("copy(r.%s[:], b[%d:%d])", l.path, from, to)
		case l.basic.boolean:
			p.line("r.%s = b[%d]&%#x != 0", l.path, from, 0x80>>(l.offset%8))
		default:
			p.line("r.%s = %s", l.path, r.load(l))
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
	word := fmt.Sprintf("binary.BigEndian.Uint%d(b[%d:%d])", 8*size, from, from+size)
	if size == 1 {
		word = fmt.Sprintf("b[%d]", from)
	} else if size > r.size {
		var parts []string
		for i := range r.size {
			parts = append(parts, fmt.Sprintf("%s(b[%d])<<%d", wordType, i, 8*(size-1-i)))
		}
		word = "(" + strings.Join(parts, "|") + ")"
	}
	word = shift(word, l.offset-8*from)
	if l.basic.encoding == "Signed" {
		word, wordType = convert(wordType[1:], wordType, word), wordType[1:]
	}
	word = shift(word, l.bits-8*size)
	if l.basic.encoding == "Float" {
		word, wordType = "math.Float32frombits("+convert("uint32", wordType, word)+")", "float32"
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
	switch value := "r." + l.path; {
	case l.basic.boolean:
		return convert(wordType, "uint64", "layout.Bit("+convert("bool", l.goType, value)+")")
	case l.basic.encoding == "Float":
		return convert(wordType, "uint32", "math.Float32bits("+convert("float32", l.goType, value)+")")
	default:
		return convert(wordType, l.goType, value)
	}
}

func (r *record) emitEncode(p *printer) {
	p.line("// encode appends r to dst. An error's offset counts from the start of r.")
	p.line("func (r *%s) encode(dst []byte) ([]byte, error) {", r.name)
	size := r.sizeName()
	for _, l := range r.leaves {
		l.emitCheck(p)
		if l.isRest() {
			size += "+len(r." + l.path + ")"
		}
	}
	if r.size > 0 {
		p.line("start := len(dst)\ndst = append(dst, make([]byte, %s)...)\nb := dst[start:]\n_ = b[%d]", size, r.size-1)
	}
	for rest := r.leaves; len(rest) > 0; {
		// A run is the fewest fields that end on a byte boundary.
		n := 1
		for rest[n-1].end()%8 != 0 {
			n++
		}
		switch l := rest[0]; {
		case l.isRest():
			p.line("b = b[copy(b[%d:], r.%s):]", l.offset/8, l.path)
		case l.isBytes():
			p.line("copy(b[%d:%d], r.%s[:])", l.offset/8, l.end()/8, l.path)
		default:
			emitRun(p, rest[:n])
		}
		rest = rest[n:]
	}
	p.line("return dst, nil\n}\n")
}

func (l *leaf) emitCheck(p *printer) {
	switch {
	case l.isText() && !l.isRest():
		p.line("if err := layout.CheckText(layer, %q, %d, r.%[1]s, %[3]d); err != nil {\nreturn dst, err\n}",
			l.path, l.offset/8, l.bits/8)
	case l.bits < l.basic.bits:
		low, high := l.basic.limits(l.bits)
		condition := fmt.Sprintf("r.%s > %d", l.path, high)
		if low < 0 {
			condition += fmt.Sprintf(" || r.%s < %d", l.path, low)
		}
		p.line("if %s {\nreturn dst, layer.Range(%q, %d, int64(r.%[2]s), %[4]d, %d)\n}", condition, l.path, l.offset/8, low, high)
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
			if l.basic.encoding == "Signed" {
				part = fmt.Sprintf("(%s&%#x)", part, uint64(1)<<l.bits-1)
			}
			parts = append(parts, convert(wordType, "uint64", shift(part, to-l.end())))
		}
		if word := strings.Join(parts, "|\n"); bits == 8 {
			p.line("b[%d] = %s", from/8, word)
		} else {
			p.line("binary.BigEndian.PutUint%d(b[%d:%d], %s)", bits, from/8, to/8, word)
		}
		from = to
	}
}
