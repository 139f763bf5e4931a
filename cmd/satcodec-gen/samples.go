package main

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"time"
)

// A series is a slice of samples. In its record's leaves, one of no bits marks its place.
type series struct {
	field  string
	offset int // in bytes
	most   int
	period time.Duration // from one sample to the next, or 0
	sample *record       // whose selectors have the index i
}

func (s *source) addSamples(r *record, t *types.Slice, m member) error {
	const recordAndSlice = 2
	most, err := strconv.Atoi(m.tags["upto"])
	switch {
	case m.tags["upto"] == "":
		return s.errorf(m.at, `%s: a slice has no layout without the tag upto:"N", which gives the most samples that it holds`, m.path)
	case len(r.within) != recordAndSlice:
		return s.errorf(m.at, "%s: samples must be a field of the message itself", m.path)
	case err != nil || most < 1 || most > maxRecord:
		return s.errorf(m.at, "%s: upto is %q: want a number from 1 to %d", m.path, m.tags["upto"], maxRecord)
	case r.stretches:
		return s.errorf(m.at, "%s: only one field can be of any length", m.path)
	case m.offset%8 != 0:
		return s.errorf(m.at, "%s: it must start on a byte boundary", m.path)
	}
	sample, err := s.sampleOf(r, t.Elem(), m)
	if err != nil {
		return err
	}
	if sample.size > maxRecord/most {
		return s.errorf(m.at, "%s: a record has at most %d bytes", m.path, maxRecord)
	}
	r.series = &series{field: m.selector, offset: m.offset / 8, most: most, sample: sample}
	r.leaves = append(r.leaves, leaf{path: m.path, selector: m.selector, offset: m.offset, marksSamples: true})
	r.stretches = true
	return s.setPeriod(r.series, m)
}

// sampleOf flattens one element of a slice.
func (s *source) sampleOf(r *record, t types.Type, slice member) (*record, error) {
	sample := &record{name: r.name + "PerSample", owner: r.name, within: slices.Clone(r.within), outerTypes: len(r.within)}
	element := member{leaf: leaf{at: slice.at}, ownEndian: slice.ownEndian}
	element.selector = slice.selector + "[i]"
	element.alias, element.tags, element.spare = slice.alias, slice.tags, slice.spare
	if isInvalid(t) || !isStruct(t) {
		element.path = slice.path // the fields of a struct have names of their own
	}
	if err := s.flatten(sample, t, element); err != nil {
		return nil, err
	}
	switch {
	case sample.bits() == 0 || sample.bits()%8 != 0:
		return nil, s.errorf(slice.at, "%s: a sample has %d bits: want one or more whole bytes", slice.path, sample.bits())
	case sample.stretches || sample.implied > 0:
		return nil, s.errorf(slice.at, "%s: a sample cannot have a constant, a count or a text of any length", slice.path)
	}
	sample.size = sample.bits() / 8
	return sample, nil
}

// checkSeries refuses samples and counts that do not suit the rest of their record.
func (s *source) checkSeries(d *decl, r *record) error {
	if r.series != nil && r.series.period != 0 && r.time == "" {
		return s.errorf(d.spec, "%s: the tag every needs a time in the message, which is that of the first sample", d.name)
	}
	for _, l := range r.leaves {
		switch counted := l.tags["count"]; {
		case counted == "":
		case r.series == nil || r.series.field != counted:
			return s.errorf(l.at, "count is %q: want the name of the message's slice of samples", counted)
		case uint64(r.series.most)>>l.bits != 0:
			return s.errorf(l.at, "a count of %d bits cannot hold the %d samples of %s", l.bits, r.series.most, counted)
		}
	}
	return nil
}

// bytes is the expression for the size of all the samples of a variable.
func (s *series) bytes(variable string) string {
	return fmt.Sprintf("len(%s.%s)*%s", variable, s.field, sizeName(s.sample.name))
}

// emitSample writes the table and the methods of one sample.
func (s *series) emitSample(p *printer) {
	s.sample.emitTable(p)
	s.sample.emitDecode(p)
	s.sample.emitEncode(p)
	s.sample.emitReadings(p)
}

// emitCheck ends checkLayout with the tests of the counts and the size.
func (s *series) emitCheck(p *printer, r *record) {
	p.line("samples := layout.Samples{Field: %q, Offset: %d, Size: %s, Most: %d}", s.field, s.offset, sizeName(s.sample.name), s.most)
	for _, l := range r.leaves {
		if l.tags["count"] == "" {
			continue
		}
		p.line("if err := samples.CheckCount(%q, len(b)-%s, layout.Get(b[%s:], %s)); err != nil {\nreturn err\n}",
			p.format, sizeName(r.name), r.shiftOf(l), r.entryOf(l))
	}
	p.line("return samples.CheckSize(%q, len(b)-%s)", p.format, sizeName(r.name))
}

// emitDecode reads the samples, and moves b so that the later fields lie at their offsets.
func (s *series) emitDecode(p *printer, r *record) {
	size := sizeName(s.sample.name)
	p.line("r.%s = layout.Resize(r.%[1]s, (len(b)-%s)/%s)", s.field, sizeName(r.name), size)
	p.line("for i := range r.%s {\nr.decodeSample(b[%d+i*%s:], i)\n}", s.field, s.offset, size)
	p.line("b = b[%s:]", s.bytes("r"))
}

// emitEncode is the reverse of emitDecode.
func (s *series) emitEncode(p *printer) {
	p.line("for i := range r.%s {\nat := %d + i*%s", s.field, s.offset, sizeName(s.sample.name))
	p.line("if _, err := r.encodeSample(b[:at], i); err != nil { // which appends within b")
	p.line("return dst[:start], layout.InSample(err, i+1, at)\n}\n}")
	p.line("b = b[%s:]", s.bytes("r"))
}

func (s *series) emitReadings(p *printer, r *record) {
	p.line("for i := range r.%s {\nfirst := len(dst)\ndst = r.appendSampleReadings(dst, i)", s.field)
	p.line("layout.Stamp(dst[first:], i+1, %s)\n}", s.timeIn(r))
}

// emitFields lists the samples' fields after the others, as their readings are.
func (s *series) emitFields(p *printer, r *record, offset string) {
	before := 0
	for _, l := range r.tabled() {
		if !l.isMoved {
			before++
		}
	}
	p.line("at := %s", offset)
	p.line("fields := layout.Place(nil, %s[:%d], at, 0)", r.tableName(), before)
	if before < r.listed {
		p.line("fields = layout.Place(fields, %s[%d:], at+%s, 0)", r.tableName(), before, s.bytes("m"))
	}
	p.line("return layout.PlaceSamples(fields, %s[:], at+%d, %s, len(m.%s))\n}\n",
		s.sample.tableName(), s.offset, sizeName(s.sample.name), s.field)
}

// holdsSamples reports whether a type is a slice, or may be one once it compiles.
func holdsSamples(t types.Type) bool {
	_, isSlice := t.Underlying().(*types.Slice)
	return isInvalid(t) || isSlice && !isLibraryType(t, "satcodec.Text")
}
