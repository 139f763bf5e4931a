package main

import (
	"fmt"
	"slices"
	"strings"
)

func (r *record) tableName() string { return lowerFirst(r.name) + "Fields" }

func (r *record) emitTable(p *printer) {
	p.line("var %s = [...]satcodec.Field{", r.tableName())
	for _, l := range r.tabled() {
		p.line("{%s},", l.entry())
	}
	p.line("}\n")
	if r.implied == 0 {
		return
	}
	p.line("var %s = [...]satcodec.Field{", r.impliedTableName())
	for _, l := range r.leaves {
		if l.implied {
			p.line("{%s},", l.entry())
		}
	}
	p.line("}\n")
}

// entry is the content of a leaf's satcodec.Field.
func (l *leaf) entry() string {
	s := fmt.Sprintf("Name: %q, Alias: %q, Offset: %d, Bits: %d, Encoding: satcodec.%s",
		l.path, l.alias, l.offset, l.bits, l.basic.encoding)
	if l.littleEndian {
		s += ", LittleEndian: true"
	}
	if l.spare {
		s += ", Spare: true"
	}
	if unit := l.tags["unit"]; unit == "raw" {
		s += ", Uncalibrated: true"
	} else if unit != "" {
		s += ", Unit: " + unitExpression(unit)
	}
	if names := l.tags["states"]; names != "" {
		var states []string
		for raw, name := range strings.Split(names, ",") {
			states = append(states, fmt.Sprintf("{Raw: %d, Name: %q}", raw, name))
		}
		s += ", States: []satcodec.State{" + strings.Join(states, ", ") + "}"
	}
	if enum := l.named.giver("enum"); enum != nil {
		s += ", States: " + statesName(enum)
	}
	if q, _ := quantityOf(l.named); q != nil {
		s += fmt.Sprintf(", Unit: %s, Equation: %s", q.unit, q.equation)
	}
	return s
}

func (r *record) emitReadings(p *printer) {
	if r.owner != "" {
		p.line("func (r *%s) appendSampleReadings(dst []satcodec.Reading, i int) []satcodec.Reading {", r.owner)
	} else {
		p.line("func (r *%s) appendReadings(dst []satcodec.Reading) []satcodec.Reading {", r.name)
	}
	stamps := r.time != "" && r.owner == "" // a sample is stamped by its record
	if stamps {
		p.line("start := len(dst)")
	}
	p.line("dst = layout.AppendReadings(dst, %s[:], []uint64{", r.tableName())
	for _, l := range r.tabled() {
		if l.isBytes() {
			p.line("0,")
		} else {
			p.line("%s,", l.raw("uint64"))
		}
	}
	p.line("})")
	fromEnd := 0
	for _, l := range slices.Backward(r.tabled()) {
		if l.spare || l.basic.encoding == "Opaque" {
			continue // it has no reading
		}
		fromEnd++
		if l.isRest() {
			p.line("dst[len(dst)-%d].Text = layout.UpToNUL(r.%s)", fromEnd, l.selector)
		} else if l.isText() {
			p.line("dst[len(dst)-%d].Text = string(r.%s)", fromEnd, l.selector)
		}
	}
	if stamps {
		p.line("layout.Stamp(dst[start:], 0, %s)", r.time)
	}
	if r.series != nil {
		r.series.emitReadings(p, r)
	}
	p.line("return dst\n}\n")
}
