package codectest

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/layout"
)

// A diagnosis is the likely cause of a field's wrong numbers.
type diagnosis struct {
	cause      Cause
	detail     string
	comparison Comparison
}

// A misreading returns what a decoder with some fault would make of a field, and
// reports false if it could not read it so.
type misreading func(x *testedFrame, f satcodec.Field) (satcodec.Reading, bool)

// A diagnoser tries explanations of one field, taken as raw or as calibrated. One
// holds only if it gives every number that was kept, the right ones too.
type diagnoser struct {
	*trial
	log          *typeLog
	key          string
	comparison   Comparison
	observations []observation
}

// fewestObservations is what an explanation needs. Fewer frames fit too many.
const fewestObservations = 3

func (t *trial) diagnoserOf(l *typeLog, f *fieldLog, c Comparison) *diagnoser {
	d := &diagnoser{trial: t, log: l, key: f.key, comparison: c}
	if len(f.firstWrong[c]) == 0 {
		return d
	}
	for _, o := range slices.Concat(f.firstWrong[c], f.latest) {
		if t.field(o.testedFrame, f.key) != nil {
			d.observations = append(d.observations, o)
		}
	}
	return d
}

func (t *trial) diagnose(l *typeLog, f *fieldLog) diagnosis {
	// The comparison that was wrong less often is the likelier one.
	comparisons := t.comparisons()
	slices.SortStableFunc(comparisons, func(a, b Comparison) int { return f.wrong[a].count - f.wrong[b].count })
	// Each returns a cause and its detail, or no cause.
	explanations := []func(*diagnoser) (Cause, string){
		(*diagnoser).wrongSign,
		(*diagnoser).wrongByteOrder,
		(*diagnoser).swapped,
		(*diagnoser).shifted,
		(*diagnoser).copied,
		(*diagnoser).tooNarrow,
		(*diagnoser).wrongLine,
	}
	for _, explain := range explanations {
		for _, c := range comparisons {
			d := t.diagnoserOf(l, f, c)
			if len(d.observations) < fewestObservations {
				continue
			}
			if cause, detail := explain(d); cause != "" {
				return diagnosis{cause: cause, detail: detail, comparison: c}
			}
		}
	}
	return diagnosis{cause: WrongValue, comparison: comparisons[0]}
}

func (d *diagnoser) tolerance() float64 { return cmp.Or(d.Tolerance, defaultTolerance) }

// firstField returns the field as the first frame has it. Only its offset may differ in others.
func (d *diagnoser) firstField() *satcodec.Field { return d.observations[0].fields[d.key] }

func (d *diagnoser) holds(misread misreading) bool {
	agreed := 0
	for _, o := range d.observations {
		r, ok := misread(o.testedFrame, *o.fields[d.key])
		if !ok {
			return false
		}
		want, known := d.comparison.wanted(&r)
		if !known {
			continue
		}
		if !near(o.got, want, d.tolerance()) {
			return false
		}
		agreed++
	}
	return agreed >= fewestObservations
}

func readAt(content []byte, f satcodec.Field) (satcodec.Reading, bool) {
	if !liesWithin(&f, content) {
		return satcodec.Reading{}, false
	}
	return f.Reading(layout.Get(content, &f)), true
}

func (d *diagnoser) wrongSign() (Cause, string) {
	readAs := func(encoding satcodec.Encoding) misreading {
		return func(x *testedFrame, f satcodec.Field) (satcodec.Reading, bool) {
			f.Encoding = encoding
			return readAt(x.content, f)
		}
	}
	switch {
	case d.firstField().Encoding.IsFloat():
		return "", ""
	case d.holds(readAs(satcodec.Unsigned)):
		return Sign, "read as unsigned"
	case d.holds(readAs(satcodec.Signed)):
		return Sign, "read as signed"
	}
	return "", ""
}

func (d *diagnoser) wrongByteOrder() (Cause, string) {
	reverseValue := func(x *testedFrame, f satcodec.Field) (satcodec.Reading, bool) {
		reversed := bits.ReverseBytes64(layout.Get(x.content, &f)) >> (64 - f.Bits)
		return f.Reading(reversed), f.Bits%8 == 0
	}
	reverseBytesAround := func(x *testedFrame, f satcodec.Field) (satcodec.Reading, bool) {
		content := bytes.Clone(x.content)
		start := f.Offset / 8
		end := (f.Offset + f.Bits + 7) / 8
		slices.Reverse(content[start:end])
		return readAt(content, f)
	}
	if d.firstField().Bits <= 8 {
		return "", ""
	}
	if d.holds(reverseValue) || d.holds(reverseBytesAround) {
		return ByteOrder, "its bytes are reversed"
	}
	return "", ""
}

// source returns the other field whose bits or value the decoder gives for this one.
func (d *diagnoser) source() *fieldLog {
	for _, other := range d.log.fields {
		if other.key == d.key {
			continue
		}
		if d.holds(bitsFrom(other.key)) || d.holds(valueFrom(other.key)) {
			return other
		}
	}
	return nil
}

// bitsFrom reads a field at the place of another.
func bitsFrom(key string) misreading {
	return func(x *testedFrame, f satcodec.Field) (satcodec.Reading, bool) {
		other := x.fields[key]
		if other == nil || !isNumber(other) {
			return satcodec.Reading{}, false
		}
		f.Offset = other.Offset
		return readAt(x.content, f)
	}
}

// valueFrom reads another field, with that field's own width and equation.
func valueFrom(key string) misreading {
	return func(x *testedFrame, _ satcodec.Field) (satcodec.Reading, bool) {
		other := x.fields[key]
		if other == nil || !isNumber(other) {
			return satcodec.Reading{}, false
		}
		return readAt(x.content, *other)
	}
}

func (d *diagnoser) swapped() (Cause, string) {
	other := d.source()
	if other == nil {
		return "", ""
	}
	for _, c := range d.comparisons() {
		back := d.diagnoserOf(d.log, other, c).source()
		if back != nil && back.key == d.key {
			return Swapped, "with " + other.key
		}
	}
	return "", ""
}

func (d *diagnoser) copied() (Cause, string) {
	if other := d.source(); other != nil {
		return Swapped, "it has the value of " + other.key
	}
	return "", ""
}

func (d *diagnoser) shifted() (Cause, string) {
	const farthest = 128
	shiftBy := func(distance int) misreading {
		return func(x *testedFrame, f satcodec.Field) (satcodec.Reading, bool) {
			f.Offset += distance
			return readAt(x.content, f)
		}
	}
	for distance := 1; distance <= farthest; distance++ {
		if d.holds(shiftBy(-distance)) {
			return BitOffset, "read " + fault.Count(distance, "bit") + " early"
		}
		if d.holds(shiftBy(distance)) {
			return BitOffset, "read " + fault.Count(distance, "bit") + " late"
		}
	}
	return "", ""
}

func (d *diagnoser) tooNarrow() (Cause, string) {
	if d.firstField().Encoding.IsFloat() {
		return "", ""
	}
	lowBits := func(n int, encoding satcodec.Encoding) misreading {
		return func(x *testedFrame, f satcodec.Field) (satcodec.Reading, bool) {
			mask := uint64(1)<<n - 1
			raw := layout.Get(x.content, &f) & mask
			f.Bits = n
			f.Encoding = encoding
			return f.Reading(raw), true
		}
	}
	for n := d.firstField().Bits - 1; n > 0; n-- {
		if d.holds(lowBits(n, satcodec.Unsigned)) || d.holds(lowBits(n, satcodec.Signed)) {
			return Width, "read as " + fault.Count(n, "bit")
		}
	}
	return "", ""
}

// A point is a right number, and what the decoder gave for it.
type point struct{ want, got float64 }

// points returns the observations, in order of the right number's size.
func (d *diagnoser) points() (all []point) {
	const tooLarge = 1e15 // to keep an offset in a float's precision
	for _, o := range d.observations {
		r, _ := readAt(o.content, *o.fields[d.key])
		want, known := d.comparison.wanted(&r)
		if known && math.Abs(want) < tooLarge {
			all = append(all, point{want: want, got: o.got})
		}
	}
	slices.SortFunc(all, func(a, b point) int { return cmp.Compare(math.Abs(a.want), math.Abs(b.want)) })
	return all
}

// A line is got = gain × want + offset.
type line struct{ gain, offset float64 }

func (l line) fits(points []point, tolerance float64) bool {
	for _, p := range points {
		if !near(p.got, l.gain*p.want+l.offset, tolerance) {
			return false
		}
	}
	return true
}

// wrongLine tries lines through the numbers furthest apart in size, the simplest first.
func (d *diagnoser) wrongLine() (Cause, string) {
	const exact, rounding = 0, 0.05
	points := d.points()
	if len(points) < fewestObservations {
		return "", ""
	}
	small := points[0]
	large := points[len(points)-1]
	tolerance := 10 * d.tolerance()
	gain := (large.got - small.got) / (large.want - small.want)
	var (
		constant = line{offset: small.got}
		negated  = line{gain: -1}
		toggled  = line{gain: -1, offset: 1}
		right    = line{gain: 1}
		scaled   = line{gain: large.got / large.want}
		moved    = line{gain: 1, offset: small.got - small.want}
		general  = line{gain: gain, offset: small.got - gain*small.want}
	)
	isFlag := d.firstField().Bits == 1
	switch {
	case constant.fits(points, exact):
		return WrongValue, "always " + formatNumber(constant.offset)
	case negated.fits(points, tolerance), isFlag && toggled.fits(points, exact):
		return Sign, "inverted"
	case right.fits(points, tolerance):
		// The lines below would fit too, with a gain of nearly 1.
	case scaled.fits(points, tolerance):
		return Scale, fmt.Sprintf("%.6g times the right value", scaled.gain)
	case moved.fits(points, tolerance):
		return Offset, fmt.Sprintf("off by %+.6g", moved.offset)
	case general.fits(points, tolerance):
		return Scale, fmt.Sprintf("%.6g times the right value, %+.6g", general.gain, general.offset)
	}
	if right.fits(points, rounding) {
		return WrongValue, "only a little off, as by rounding; a tolerance allows for that"
	}
	return "", ""
}
