package main

import (
	"fmt"
	"go/types"
	"strconv"
)

// addImplied adds a blank field: a constant or a count. It is on the wire, but has no value in Go
// and is not in the field table.
func (s *source) addImplied(r *record, t types.Type, m member) error {
	if isInvalid(t) {
		return s.unresolved(m.at, m.path)
	}
	if b, ok := basicOf(t); !ok || !b.isInteger() || b.isSigned() {
		return s.errorf(m.at, "a constant or a count is an unsigned integer of a fixed size, not %s", t.Underlying())
	}
	m.implied = true
	if err := s.flatten(r, t, m); err != nil {
		return err
	}
	added := &r.leaves[len(r.leaves)-1]
	if text := m.tags["const"]; text != "" {
		constant, err := strconv.ParseUint(text, 0, added.bits)
		if err != nil {
			return s.errorf(m.at, "const is %q: want a number that fits in %d bits, such as 5 or 0x05", text, added.bits)
		}
		added.constant = constant
	}
	return nil
}

func (r *record) impliedTableName() string { return lowerFirst(r.name) + "Implied" }

// entryOf is the expression for a pointer to a leaf's satcodec.Field.
func (r *record) entryOf(l leaf) string {
	if l.implied {
		return fmt.Sprintf("&%s[%d]", r.impliedTableName(), l.index)
	}
	return fmt.Sprintf("&%s[%d]", r.tableName(), l.index)
}

// impliedValue is the expression for what a blank field holds.
func (l *leaf) impliedValue() string {
	if counted := l.tags["count"]; counted != "" {
		return "uint64(len(r." + counted + "))"
	}
	return fmt.Sprintf("%#x", l.constant)
}

func (r *record) needsCheck() bool { return r.implied > 0 || r.series != nil }

// emitCheckLayout writes the method that refuses what decode would pass over.
func (r *record) emitCheckLayout(p *printer) {
	if !r.needsCheck() {
		return
	}
	p.line("// checkLayout tells whether decode can take b. An error's offset counts from the start of b.")
	p.line("func (*%s) checkLayout(b []byte) error {", r.name)
	for _, l := range r.leaves {
		if l.tags["const"] != "" {
			p.line("if err := layout.CheckConstant(%q, b, %s, %s, %s); err != nil {\nreturn err\n}",
				p.format, r.entryOf(l), r.shiftOf(l), l.impliedValue())
		}
	}
	if r.series != nil {
		r.series.emitCheck(p, r)
	} else {
		p.line("return nil")
	}
	p.line("}\n")
}

// shiftOf is the expression for how many bytes a part of any length moves a leaf in b.
func (r *record) shiftOf(l leaf) string {
	if l.isMoved {
		return "len(b)-" + sizeName(r.name)
	}
	return "0"
}
