package codectest

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec/layout"
)

// randomRounds is how many random vectors each type gets in a suite with no Count.
const randomRounds = 64

// A generator is one pass over a suite. The order in which it draws random numbers
// is part of what the vectors promise.
type generator struct {
	Suite
	subject *subject
	r       random
	yield   func(*Vector) bool
	index   int
	done    bool
}

func (g *generator) run(models []*model) {
	var varied []*model
	for _, m := range models {
		g.emitRealistic(m)
		if !m.realisticOnly {
			varied = append(varied, m)
		}
	}
	for _, part := range []func(*model){g.overview, g.eachField, g.eachTruncation} {
		for _, m := range varied {
			if g.done {
				return
			}
			part(m)
		}
	}
	if len(varied) == 0 {
		varied = models
	}
	for round := 0; !g.done; round++ {
		if g.Count == 0 && round == randomRounds {
			return
		}
		for _, m := range varied {
			g.randomRound(m, round)
		}
	}
}

// fill returns the template's content with the bits that value gives each field,
// or a realistic value for one that is kept realistic.
func (g *generator) fill(m *model, value func(*variable) uint64) []byte {
	content := bytes.Clone(m.content)
	for i := range m.variables {
		v := &m.variables[i]
		if v.keepRealistic {
			layout.Put(content, &v.Field, v.realistic(&g.r))
		} else {
			layout.Put(content, &v.Field, value(v))
		}
	}
	return content
}

func (g *generator) fillPayloads(m *model, content []byte) {
	for i := range m.payloads {
		g.r.fill(bytesOf(content, &m.payloads[i]))
	}
}

func (g *generator) realisticContent(m *model) []byte {
	content := g.fill(m, func(v *variable) uint64 { return v.realistic(&g.r) })
	g.fillPayloads(m, content)
	return content
}

func (g *generator) randomContent(m *model) []byte {
	content := g.fill(m, func(*variable) uint64 { return g.r.next() })
	g.fillPayloads(m, content)
	for i := range m.spares {
		layout.Put(content, &m.spares[i].Field, g.r.next())
	}
	return content
}

// boundaryContent has every field at its boundary of one kind, or at 0 if it has
// none. It reports whether any field has one.
func (g *generator) boundaryContent(m *model, kind Case) (content []byte, applies bool) {
	content = g.fill(m, func(v *variable) uint64 {
		for _, b := range boundaries(&v.Field) {
			if b.kind == kind {
				applies = true
				return b.bits
			}
		}
		return 0
	})
	for i := range m.payloads {
		switch kind {
		case Minimum:
			applies = true // it is all zeros already
		case Maximum:
			applies = true
			payload := bytesOf(content, &m.payloads[i])
			copy(payload, bytes.Repeat([]byte{0xFF}, len(payload)))
		}
	}
	return content, applies
}

// overview gives a type with all its fields at each boundary, and damaged in each way.
func (g *generator) overview(m *model) {
	tried := map[string]bool{}
	for _, kind := range []Case{Minimum, Maximum, MinusOne, SignBoundary, NonFinite} {
		content, applies := g.boundaryContent(m, kind)
		if applies && !tried[string(content)] {
			tried[string(content)] = true
			g.emitValid(m, kind, "all fields at once: "+string(kind), content)
		}
	}
	frame, v := g.seal(m, g.realisticContent(m))
	for _, spoilt := range g.damage(frame) {
		g.emit(m, v, spoilt)
	}
	g.emitTruncated(m, frame, v, len(frame)/2)
}

// eachField gives each field alone at each of its boundaries.
func (g *generator) eachField(m *model) {
	blank := g.fill(m, func(v *variable) uint64 { return layout.Get(m.content, &v.Field) })
	for i := range m.variables {
		if g.done {
			return
		}
		if m.variables[i].isKnown {
			continue
		}
		f := &m.variables[i].Field
		tried := []uint64{layout.Get(blank, f)}
		for _, b := range boundaries(f) {
			if slices.Contains(tried, b.bits) {
				continue
			}
			tried = append(tried, b.bits)
			content := bytes.Clone(blank)
			layout.Put(content, f, b.bits)
			g.emitValid(m, b.kind, f.Key()+" "+b.name, content)
		}
	}
}

func (g *generator) eachTruncation(m *model) {
	frame, v := g.seal(m, g.realisticContent(m))
	for n := 1; n < len(frame) && !g.done; n++ {
		g.emitTruncated(m, frame, v, n)
	}
}

// randomRound takes turns: two frames of any values, a realistic one and a damaged one.
func (g *generator) randomRound(m *model, round int) {
	const turns, realisticTurn, damagedTurn = 4, 2, 3
	turn := round % turns
	switch {
	case turn == realisticTurn || m.realisticOnly:
		g.emitRealistic(m)
	case turn == damagedTurn:
		frame, v := g.seal(m, g.realisticContent(m))
		if all := g.damage(frame); len(all) > 0 {
			g.emit(m, v, oneOf(&g.r, all))
		}
	default:
		g.emitValid(m, Random, "random values, and random spare bits", g.randomContent(m))
	}
}

// damage spoils a frame in each way that the suite's version has.
func (g *generator) damage(frame []byte) []judgedFrame {
	all := g.subject.damage(&g.r, frame)
	if g.Version >= 2 && g.subject.damageSince2 != nil {
		all = append(all, g.subject.damageSince2(frame)...)
	}
	return all
}

// seal returns the frame of some content, and what it says.
func (g *generator) seal(m *model, content []byte) ([]byte, view) {
	frame := g.subject.seal(content)
	if g.subject.open == nil {
		content = frame
	}
	if g.subject.fit != nil {
		content = g.subject.fit(content)
	}
	v, err := g.subject.inspect(m.typeName, content)
	if err != nil {
		v.refusal = err.Error()
	}
	v.findImplausible(content)
	return frame, v
}

func (g *generator) emitRealistic(m *model) {
	g.emitValid(m, Realistic, "realistic values", g.realisticContent(m))
}

func (g *generator) emitValid(m *model, kind Case, reason string, content []byte) {
	frame, v := g.seal(m, content)
	if v.refusal != "" {
		// A user's decoder may refuse values that fit their fields.
		g.emit(m, v, judge(Reject, kind, reason+"; "+v.refusal, frame))
		return
	}
	g.emit(m, v, judge(Accept, kind, reason, frame))
}

func (g *generator) emitTruncated(m *model, frame []byte, v view, n int) {
	verdict := Reject
	if g.subject.cut != nil {
		verdict = g.subject.cut(frame, n)
	}
	if verdict == stillValid {
		return
	}
	reason := fmt.Sprintf("cut to %d of its %d bytes", n, len(frame))
	g.emit(m, v, judge(verdict, Truncation, reason, bytes.Clone(frame[:n])))
}

// emit yields a frame as the next vector. v is what the frame said before any damage.
func (g *generator) emit(m *model, v view, j judgedFrame) {
	if g.done {
		return
	}
	vector := &Vector{
		Version: g.Version,
		Format:  g.Format,
		Seed:    g.Seed,
		Index:   g.index,
		Type:    m.typeName,
		Variant: m.variant,
		Case:    j.kind,
		Verdict: j.verdict,
		Reason:  j.reason,
		Data:    j.frame,
	}
	if j.verdict != Reject {
		vector.Readings = slices.Clone(v.readings)
	}
	if m.omits {
		present := keysOf(v.readings)
		isPresent := func(key string) bool { return slices.Contains(present, key) }
		vector.Absent = slices.DeleteFunc(slices.Clone(m.usualKeys), isPresent)
	}
	if j.verdict == Accept && v.doubt != "" {
		vector.Verdict = Either
		vector.Reason += "; " + v.doubt
	}
	g.index++
	wantsMore := g.yield(vector)
	g.done = !wantsMore || g.index == g.Count
}
