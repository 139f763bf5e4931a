package schema

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// The limits on making the samples of one definition.
const (
	mostSamples     = 5000
	mostSampleSteps = 1 << 28
)

// A sampler makes frames that between them take each turn of a definition.
type sampler struct {
	definition *Definition
	samples    []satcodec.SampleFrame
	unreached  []string

	taken map[turn]bool
	given map[*namedReading]bool
	tried map[string]bool // whether each route and style gave a frame
	steps int
}

// SampleFrames implements [satcodec.Definition].
func (d *Definition) SampleFrames() (samples []satcodec.SampleFrame, unreached []string) {
	s := d.sampler()
	for _, sample := range s.samples {
		sample.Frame = bytes.Clone(sample.Frame)
		samples = append(samples, sample)
	}
	return samples, slices.Clone(s.unreached)
}

func (d *Definition) messages() []satcodec.Message {
	return firstOfEachType(d.sampler().samples, d.decode)
}

func firstOfEachType(samples []satcodec.SampleFrame, decode func([]byte) (satcodec.Message, error)) (all []satcodec.Message) {
	seen := map[string]bool{}
	for _, sample := range samples {
		m, err := decode(sample.Frame)
		if err == nil && !seen[m.Type()] {
			seen[m.Type()] = true
			all = append(all, m)
		}
	}
	return all
}

func (d *Definition) makeSamples() *sampler {
	s := &sampler{definition: d, taken: map[turn]bool{}, given: map[*namedReading]bool{}, tried: map[string]bool{}}
	s.try(nil)
	for route := range d.routes() {
		if last := route[len(route)-1]; last.isOptional() && !s.taken[last] {
			s.try(route)
		}
	}
	for _, r := range d.named {
		ways := mostWays
		s.seek(r, d.root.Type, r.steps, nil, &ways)
	}
	s.listUnreached()
	return s
}

// isOptional reports whether a frame may have the turn's record, and yet not take the turn.
func (t turn) isOptional() bool { return t.chosen != noCase || t.field.If != nil }

// seek tries the routes that a reading's steps may take from a type on, until a sample has it.
func (s *sampler) seek(r *namedReading, t *Type, steps []step, route []turn, ways *int) {
	steps = steps[fieldStep(steps):]
	if s.given[r] || *ways == 0 || s.steps > mostSampleSteps {
		return
	}
	s.steps++
	i := slices.IndexFunc(steps[0].fields, func(f *Field) bool { return f.owner == t })
	if i < 0 {
		return
	}
	rest := steps[1:]
	isEnd := fieldStep(rest) == len(rest)
	for _, next := range turnsOf(steps[0].fields[i]) {
		further := append(slices.Clip(route), next)
		c := next.content()
		switch {
		case !isEnd && next.opensType():
			s.seek(r, c.Type, rest, further, ways)
		case (c == nil || isEnd && c.Kind != Record) && !s.given[r] && *ways > 0:
			*ways--
			s.try(further)
			if !s.given[r] {
				s.tryLong(further)
			}
		}
	}
}

// fieldStep returns the index of the first step to a field, or the number of steps.
func fieldStep(steps []step) int {
	i := slices.IndexFunc(steps, func(s step) bool { return s.fields != nil })
	if i < 0 {
		return len(steps)
	}
	return i
}

// try makes a frame along a route. If the usual style fails, it tries a lean one.
func (s *sampler) try(route []turn) {
	const usualSize = 8
	if !s.tryStyle(route, style{size: usualSize, items: 1, leaves: 2}) {
		s.tryStyle(route, style{isLean: true})
	}
}

// tryLong is try for a reading that may need a certain item of a list.
func (s *sampler) tryLong(route []turn) {
	const longSize, manyItems = 200, 4
	s.tryStyle(route, style{size: longSize, items: manyItems, leaves: longSize})
}

// tryStyle keeps the frame if it has something new, and reports whether there is one.
func (s *sampler) tryStyle(route []turn, with style) (found bool) {
	for len(route) > 0 && !route[len(route)-1].isOptional() {
		route = route[:len(route)-1]
	}
	key := fmt.Sprint(route, with) // the addresses of its fields, and its cases
	found, isTried := s.tried[key]
	if isTried || s.steps > mostSampleSteps || len(s.samples) == mostSamples {
		return found
	}
	d := s.definition
	settler := d.newSettler(emptyRecord(d.root))
	settler.style = with
	settler.follow(route)
	err := settler.settle()
	s.steps += settler.steps + settler.m.steps
	if err == nil && s.notice(settler.m) {
		s.samples = append(s.samples, satcodec.SampleFrame{Frame: settler.frame, Variant: variantOf(route)})
	}
	s.tried[key] = err == nil
	return err == nil
}

// notice marks what a frame has, and reports whether any of it is new.
func (s *sampler) notice(m *machine) (isNew bool) {
	before := len(s.taken) + len(s.given)
	m.top.walk(func(n *node) {
		if n.field != nil && !n.isAbsent() && (n.content != nil || n.field.Value != nil) {
			s.taken[turn{field: n.field, chosen: n.chosen}] = true
		}
	})
	for _, r := range m.readings {
		s.given[s.definition.labels[r.label].named] = true
	}
	return len(s.taken)+len(s.given) > before || len(s.samples) == 0
}

func variantOf(route []turn) string {
	if len(route) == 0 {
		return ""
	}
	return "with " + route[len(route)-1].describe()
}

// describe names the turn as a reader of the definition would.
func (t turn) describe() string {
	if t.chosen == noCase {
		return t.field.Name
	}
	text := t.field.Name + " as " + t.content().Name
	if t.field.Flat {
		return t.content().Name
	}
	if key := t.field.Cases[t.chosen].Key; key.isConstant() {
		text += " (case " + key.spellConstant() + ")"
	}
	return text
}

func (t turn) faultNote() string {
	if c := t.content(); c != nil && c.Type != nil {
		return c.Type.faultNote()
	}
	return ""
}

// faultNote says why no frame can have the type, if that is so.
func (t *Type) faultNote() string {
	if t.Fault == nil {
		return ""
	}
	return ", which has " + t.Fault.Found + " (" + t.Fault.Layer + ")"
}

// listUnreached names each turn that no sample takes, but not those that lie behind one. Then come
// the readings that no frame can give.
func (s *sampler) listUnreached() {
	listed := map[turn]bool{}
	isMissed := func(t turn) bool { return t.isOptional() && !s.taken[t] }
	for route := range s.definition.routes() {
		last := route[len(route)-1]
		if slices.IndexFunc(route, isMissed) != len(route)-1 || listed[last] {
			continue
		}
		listed[last] = true
		source := last.field.Source
		if last.chosen != noCase {
			source = last.field.Cases[last.chosen].Source
		}
		s.unreached = append(s.unreached, source.String()+": "+last.describe()+last.faultNote())
	}
	for _, naming := range s.definition.unresolved {
		path := fault.Quote(strings.Join(naming.Path, "."))
		s.unreached = append(s.unreached, naming.Source.String()+": "+naming.Name+", whose path "+path+" leads to no value")
	}
}
