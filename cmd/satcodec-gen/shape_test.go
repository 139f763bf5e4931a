package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// A piece is what a random struct is meant to have on the wire.
type piece struct {
	selector string
	embedded []string // the embedded fields that head lies within
	head     string   // a field's name
	tail     string   // what follows it in the reading's name

	kind   string // unsigned, signed, bool, float, text or opaque
	bits   int
	little bool
	spare  bool
	gain   int // 0 for no equation
}

// A shape is a random type. pieces takes the byte order around it, and its field's tag endian.
type shape struct {
	goType, tags string
	pieces       func(around, tagged string) []piece
}

// A designer draws types, and collects their declarations.
type designer struct {
	*rapid.T
	prefix string
	count  int
	code   strings.Builder
}

func (d *designer) between(low, high int) int  { return rapid.IntRange(low, high).Draw(d.T, "number") }
func (d *designer) oneOf(all ...string) string { return rapid.SampledFrom(all).Draw(d.T, "choice") }
func (d *designer) order() string              { return d.oneOf("", "little", "big") }

func (d *designer) declare(definition string, directives ...string) (name string) {
	d.count++
	name = fmt.Sprint(d.prefix, "T", d.count)
	for _, directive := range directives {
		fmt.Fprintf(&d.code, "//satcodec:%s\n", directive)
	}
	fmt.Fprintf(&d.code, "type %s %s\n\n", name, definition)
	return name
}

func single(goType, tags string, p piece) shape {
	return shape{goType, tags, func(around, tagged string) []piece {
		p.little = cmp.Or(tagged, around) == "little"
		return []piece{p}
	}}
}

// number draws a flag, an integer or a float of so many bits.
func (d *designer) number(bits int) shape {
	p := piece{bits: bits, kind: d.oneOf("unsigned", "signed", "other")}
	size := 8
	for size < bits || size < 64 && d.between(0, 3) == 3 {
		size *= 2
	}
	goType, width := fmt.Sprint("int", size), []string{fmt.Sprint("bits ", bits)}
	switch {
	case p.kind == "other" && bits == 1:
		p.kind, goType, width = "bool", "bool", nil
	case p.kind == "other" && (bits == 32 || bits == 64):
		p.kind, goType, width = "float", fmt.Sprint("float", bits), nil
	case p.kind != "signed":
		p.kind, goType = "unsigned", "u"+goType
	}
	if p.kind != "bool" && (size < 64 || p.kind != "unsigned") && d.between(0, 1) == 1 {
		p.gain = d.between(2, 5)
		goType = d.declare(goType, fmt.Sprintf("linear Volts %d 0", p.gain))
	}
	tags := ""
	if width == nil || d.between(0, 1) == 1 {
		goType = d.declare(goType, width...)
	} else {
		tags = fmt.Sprintf(`bits:"%d"`, bits)
	}
	switch d.oneOf("itself", "derived", "alias") {
	case "derived":
		goType = d.declare(goType)
	case "alias":
		goType = d.declare("= " + goType)
	}
	return single(goType, tags, p)
}

// numbers draws neighbours that fill some whole bytes.
func (d *designer) numbers(most int) (shapes []shape) {
	left := 8 * d.between(1, 8)
	for left > 0 {
		bits := min(left, rapid.SampledFrom([]int{1, 32, 64, d.between(1, 16), d.between(1, 64)}).Draw(d.T, "bits"))
		if len(shapes) == most-1 {
			bits = left
		}
		shapes = append(shapes, d.number(bits))
		left -= bits
	}
	return shapes
}

func (d *designer) array(element shape) shape {
	length := d.between(1, 2)
	goType := fmt.Sprintf("[%d-1]%s", length+1, element.goType)
	return shape{goType, element.tags, func(around, tagged string) (all []piece) {
		for i := range length {
			for _, p := range named(element.pieces(around, tagged)) {
				index := fmt.Sprintf("[%d]", i)
				p.selector, p.tail = index+p.selector, index+p.tail
				all = append(all, p)
			}
		}
		return all
	}}
}

// named settles the names of a struct's pieces by Go's rule: a field is promoted if no other of
// its name lies as shallow.
func named(pieces []piece) (all []piece) {
	for _, p := range pieces {
		hides := func(other piece) bool {
			return other.head == p.head && len(other.embedded) <= len(p.embedded) && !slices.Equal(other.embedded, p.embedded)
		}
		name := p.head
		if slices.ContainsFunc(pieces, hides) {
			name = strings.Join(p.embedded, ".") + "." + name
		}
		if name != "" {
			p.tail = "." + name + p.tail
		}
		p.head, p.embedded = "", nil
		all = append(all, p)
	}
	return all
}

// A randomField has no name if it is embedded.
type randomField struct {
	shape
	name, order string
}

func (f randomField) String() string {
	tags := f.tags
	if f.order != "" {
		tags += fmt.Sprintf(" endian:%q", f.order)
	}
	return fmt.Sprintf("%s %s '%s'", f.name, f.goType, tags)
}

func (f randomField) piecesWithin(around string) []piece {
	pieces := f.pieces(around, f.order)
	if f.name != "" {
		pieces = named(pieces)
	}
	for i := range pieces {
		p := &pieces[i]
		p.selector = "." + cmp.Or(f.name, f.goType) + p.selector
		if f.name == "" {
			p.embedded = append([]string{f.goType}, p.embedded...)
			continue
		}
		p.head = f.name
		p.spare = p.spare || strings.HasPrefix(f.name, "Spare")
	}
	return pieces
}

// fields draws from few names, so that embedded fields are often hidden.
func (d *designer) fields(depth int) (fields []randomField) {
	names := rapid.Permutation([]string{"A", "B", "C", "D", "E", "F", "SpareA", "SpareB"}).Draw(d.T, "names")
	add := func(s shape, order string) {
		fields = append(fields, randomField{s, names[len(fields)], order})
	}
	const mostNeighbours = 3
	for groups := d.between(1, 4); groups > 0 && len(fields)+mostNeighbours <= len(names); groups-- {
		order, size := d.order(), d.between(1, 3)
		switch kind := d.oneOf("embedded", "numbers", "struct", "numbers", "structs", "array", "text", "opaque", "mixed"); {
		case kind == "embedded" && depth > 0:
			fields = append(fields, randomField{shape: d.structure(depth - 1), order: order})
		case kind == "struct" && depth > 0:
			add(d.structure(depth-1), order)
		case kind == "structs" && depth > 0:
			add(d.array(d.structure(depth-1)), order)
		case kind == "array":
			add(d.array(d.number(8*size)), order)
		case kind == "text":
			add(single("satcodec.Text", fmt.Sprintf(`bytes:"%d"`, size), piece{kind: "text", bits: 8 * size}), "")
		case kind == "opaque":
			add(single(fmt.Sprintf("[%d]byte", size), `bytes:"opaque"`, piece{kind: "opaque", bits: 8 * size}), "")
		default:
			for _, s := range d.numbers(mostNeighbours) {
				add(s, order)
				if kind == "mixed" {
					order = d.order() // two orders within a byte are refused
				}
			}
		}
	}
	return fields
}

func endianDirective(order string) []string {
	if order == "" {
		return nil
	}
	return []string{"endian " + order}
}

func (d *designer) structure(depth int) shape {
	fields, own := d.fields(depth), d.order()
	definition := "struct {\n"
	for _, f := range fields {
		definition += f.String() + "\n"
	}
	goType := d.declare(definition+"}", endianDirective(own)...)
	if d.between(0, 2) == 2 {
		derived := d.order()
		goType, own = d.declare(goType, endianDirective(derived)...), cmp.Or(derived, own)
	}
	return shape{goType: goType, pieces: func(around, tagged string) (all []piece) {
		for _, f := range fields {
			all = append(all, f.piecesWithin(cmp.Or(tagged, own, around))...)
		}
		return all
	}}
}
