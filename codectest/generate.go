package codectest

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec/layout"
)

// A generator is one pass over a suite.
type generator struct {
	Suite
	subject *subject
	r       random
	yield   func(*Vector) bool
	index   int
	done    bool
}

func (g *generator) run(models []*model) {
	for _, m := range models {
		g.valid(m, Realistic, "realistic values", g.realistic(m))
	}
	full := slices.DeleteFunc(slices.Clone(models), func(m *model) bool { return m.realisticOnly })
	for _, part := range []func(*model){g.overview, g.eachField, g.eachTruncation} {
		for i := 0; i < len(full) && !g.done; i++ {
			part(full[i])
		}
	}
	if len(full) == 0 {
		full = models
	}
	for round := 0; !g.done && (g.Count > 0 || round < randomRounds); round++ {
		for _, m := range full {
			g.random(m, round)
		}
	}
}

// fill returns the specimen's content with the bits that value gives each field,
// or a realistic value for one that is kept realistic.
func (g *generator) fill(m *model, value func(*variable) uint64) []byte {
	content := bytes.Clone(m.content)
	for i := range m.variables {
		if k := &m.variables[i]; k.keepRealistic {
			layout.Put(content, &k.Field, k.realistic(&g.r))
		} else {
			layout.Put(content, &k.Field, value(k))
		}
	}
	return content
}

func (g *generator) withPayloads(m *model, content []byte) []byte {
	for i := range m.payloads {
		g.r.fill(bytesOf(content, &m.payloads[i]))
	}
	return content
}

func (g *generator) realistic(m *model) []byte {
	return g.withPayloads(m, g.fill(m, func(k *variable) uint64 { return k.realistic(&g.r) }))
}

func (g *generator) overview(m *model) {
	var tried [][]byte
	for _, kind := range []Case{Minimum, Maximum, MinusOne, SignBoundary, NonFinite} {
		applies := len(m.payloads) > 0 && (kind == Minimum || kind == Maximum)
		content := g.fill(m, func(k *variable) uint64 {
			for _, b := range boundaries(&k.Field) {
				if b.kind == kind {
					applies = true
					return b.bits
				}
			}
			return 0
		})
		for i := 0; kind == Maximum && i < len(m.payloads); i++ {
			copy(bytesOf(content, &m.payloads[i]), bytes.Repeat([]byte{0xFF}, len(content)))
		}
		if applies && !slices.ContainsFunc(tried, func(b []byte) bool { return bytes.Equal(b, content) }) {
			tried = append(tried, bytes.Clone(content))
			g.valid(m, kind, "all fields at once: "+string(kind), content)
		}
	}
	frame, v := g.seal(m, g.realistic(m))
	for _, d := range g.damage(frame) {
		g.emit(m, v, d)
	}
	g.truncated(m, frame, v, len(frame)/2)
}

func (g *generator) eachField(m *model) {
	blank := g.fill(m, func(k *variable) uint64 { return layout.Get(m.content, &k.Field) })
	for i := 0; i < len(m.variables) && !g.done; i++ {
		f := &m.variables[i].Field
		tried := []uint64{layout.Get(blank, f)}
		for _, b := range boundaries(f) {
			if !slices.Contains(tried, b.bits) {
				tried = append(tried, b.bits)
				content := bytes.Clone(blank)
				layout.Put(content, f, b.bits)
				g.valid(m, b.kind, f.Key()+" "+b.name, content)
			}
		}
	}
}

func (g *generator) eachTruncation(m *model) {
	frame, v := g.seal(m, g.realistic(m))
	for n := 1; n < len(frame); n++ {
		g.truncated(m, frame, v, n)
	}
}

func (g *generator) truncated(m *model, frame []byte, v view, n int) {
	verdict := Reject
	if g.subject.cut != nil {
		verdict = g.subject.cut(frame, n)
	}
	if verdict != "" {
		g.emit(m, v, damage{Truncation, verdict, fmt.Sprintf("cut to %d of its %d bytes", n, len(frame)), bytes.Clone(frame[:n])})
	}
}

// random takes turns: two frames of any values, a realistic one and a damaged one.
func (g *generator) random(m *model, round int) {
	switch {
	case round%4 < 2 && !m.realisticOnly:
		content := g.withPayloads(m, g.fill(m, func(*variable) uint64 { return g.r.next() }))
		for i := range m.spares {
			layout.Put(content, &m.spares[i].Field, g.r.next())
		}
		g.valid(m, Random, "random values, and random spare bits", content)
	case round%4 == 2 || m.realisticOnly:
		g.valid(m, Realistic, "realistic values", g.realistic(m))
	default:
		frame, v := g.seal(m, g.realistic(m))
		if all := g.damage(frame); len(all) > 0 {
			g.emit(m, v, oneOf(&g.r, all))
		}
	}
}

// damage spoils a frame in each way that the suite's version has.
func (g *generator) damage(frame []byte) []damage {
	all := g.subject.damage(&g.r, frame)
	if g.Version >= 2 && g.subject.damageSince2 != nil {
		all = append(all, g.subject.damageSince2(frame)...)
	}
	return all
}

func (g *generator) seal(m *model, content []byte) ([]byte, view) {
	frame := g.subject.seal(content)
	if g.subject.open == nil {
		content = frame
	}
	v, err := g.subject.inspect(m.typeName, content)
	if err != nil {
		v.refusal = err.Error()
	}
	v.findImplausible(content)
	return frame, v
}

// findImplausible casts doubt on a state with no name.
func (v *view) findImplausible(content []byte) {
	for i := range v.fields {
		if f := &v.fields[i]; f.States != nil && f.Reading(layout.Get(content, f)).Text == "" {
			v.doubt = "the data sheet gives that " + f.Name + " no meaning"
		}
	}
	v.doubt = cmp.Or(v.firstDoubt, v.doubt)
}

func (g *generator) valid(m *model, kind Case, reason string, content []byte) {
	frame, v := g.seal(m, content)
	if v.refusal != "" {
		// A user's decoder may refuse values that fit their fields.
		g.emit(m, v, damage{kind, Reject, reason + "; " + v.refusal, frame})
		return
	}
	g.emit(m, v, damage{kind, Accept, reason, frame})
}

func (g *generator) emit(m *model, v view, d damage) {
	if g.done {
		return
	}
	out := &Vector{
		Version: g.Version, Format: g.Format, Seed: g.Seed, Index: g.index, Type: m.typeName, Variant: m.variant,
		Case: d.kind, Verdict: d.verdict, Reason: d.reason, Data: d.frame,
	}
	if d.verdict != Reject {
		out.Readings = slices.Clone(v.readings)
	}
	if m.omits {
		keys := keysOf(v.readings)
		out.Absent = slices.DeleteFunc(slices.Clone(m.usualKeys), func(key string) bool { return slices.Contains(keys, key) })
	}
	if d.verdict == Accept && v.doubt != "" {
		out.Verdict, out.Reason = Either, d.reason+"; "+v.doubt
	}
	g.index++
	g.done = !g.yield(out) || g.index == g.Count
}
