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
type misreading func(x *exhibit, f satcodec.Field) (satcodec.Reading, bool)

// An inquiry tries explanations of one field, taken as raw or as calibrated. One
// holds only if it gives every number that was kept, the right ones too.
type inquiry struct {
	*trial
	log          *typeLog
	key          string
	comparison   Comparison
	observations []observation
}

func (t *trial) inquire(l *typeLog, f *fieldLog, c Comparison) *inquiry {
	q := &inquiry{trial: t, log: l, key: f.key, comparison: c}
	if len(f.first[c]) > 0 {
		q.observations = slices.DeleteFunc(slices.Concat(f.first[c], f.latest), func(o observation) bool { return t.field(o.exhibit, f.key) == nil })
	}
	return q
}

func (t *trial) diagnose(l *typeLog, f *fieldLog) diagnosis {
	// The comparison that was wrong less often is the likelier one.
	comparisons := slices.SortedStableFunc(slices.Values(t.comparisons()), func(a, b Comparison) int { return f.wrong[a].count - f.wrong[b].count })
	for _, explain := range []func(*inquiry) (Cause, string){
		(*inquiry).sign, (*inquiry).byteOrder, (*inquiry).swap, (*inquiry).bitOffset, (*inquiry).otherField, (*inquiry).width, (*inquiry).line,
	} {
		for _, c := range comparisons {
			// One frame fits too many explanations.
			if q := t.inquire(l, f, c); len(q.observations) > 2 {
				if cause, detail := explain(q); cause != "" {
					return diagnosis{cause, detail, c}
				}
			}
		}
	}
	return diagnosis{cause: WrongValue, comparison: comparisons[0]}
}

func (q *inquiry) tolerance() float64 { return cmp.Or(q.Tolerance, defaultTolerance) }

func (q *inquiry) holds(misread misreading) bool {
	tried := 0
	for _, o := range q.observations {
		r, ok := misread(o.exhibit, *o.fields[q.key])
		if !ok {
			return false
		} else if want, settled := q.comparison.wanted(&r); settled {
			if tried++; !near(o.got, want, q.tolerance()) {
				return false
			}
		}
	}
	return tried > 2
}

func readAt(content []byte, f satcodec.Field) (satcodec.Reading, bool) {
	if f.Offset < 0 || f.Offset+f.Bits > 8*len(content) {
		return satcodec.Reading{}, false
	}
	return f.Reading(layout.Get(content, &f)), true
}

func (q *inquiry) sample() *satcodec.Field { return q.observations[0].fields[q.key] }

func (q *inquiry) sign() (Cause, string) {
	for encoding, detail := range []string{satcodec.Unsigned: "read as unsigned", satcodec.Signed: "read as signed"} {
		if detail != "" && !q.sample().Encoding.IsFloat() && q.holds(func(x *exhibit, f satcodec.Field) (satcodec.Reading, bool) {
			f.Encoding = satcodec.Encoding(encoding)
			return readAt(x.content, f)
		}) {
			return Sign, detail
		}
	}
	return "", ""
}

func (q *inquiry) byteOrder() (Cause, string) {
	ofValue := func(x *exhibit, f satcodec.Field) (satcodec.Reading, bool) {
		return f.Reading(bits.ReverseBytes64(layout.Get(x.content, &f)) >> (64 - f.Bits)), f.Bits%8 == 0
	}
	ofWord := func(x *exhibit, f satcodec.Field) (satcodec.Reading, bool) {
		content := bytes.Clone(x.content)
		slices.Reverse(content[f.Offset/8 : (f.Offset+f.Bits+7)/8])
		return readAt(content, f)
	}
	if q.sample().Bits > 8 && (q.holds(ofValue) || q.holds(ofWord)) {
		return ByteOrder, "its bytes are reversed"
	}
	return "", ""
}

// source returns the other field whose bits or value the decoder gives for this one.
func (q *inquiry) source() *fieldLog {
	for _, other := range q.log.fields {
		for _, converted := range []bool{false, true} {
			if other.key != q.key && q.holds(func(x *exhibit, f satcodec.Field) (satcodec.Reading, bool) {
				g := x.fields[other.key]
				if g == nil || !isNumber(g) {
					return satcodec.Reading{}, false
				} else if converted {
					return readAt(x.content, *g)
				}
				f.Offset = g.Offset
				return readAt(x.content, f)
			}) {
				return other
			}
		}
	}
	return nil
}

func (q *inquiry) swap() (Cause, string) {
	if other := q.source(); other != nil {
		for _, c := range q.comparisons() {
			if back := q.inquire(q.log, other, c).source(); back != nil && back.key == q.key {
				return Swapped, "with " + other.key
			}
		}
	}
	return "", ""
}

func (q *inquiry) otherField() (Cause, string) {
	if other := q.source(); other != nil {
		return Swapped, "it has the value of " + other.key
	}
	return "", ""
}

func (q *inquiry) bitOffset() (Cause, string) {
	const farthest = 128
	for distance := 1; distance <= farthest; distance++ {
		for direction, word := range map[int]string{-1: "early", 1: "late"} {
			if q.holds(func(x *exhibit, f satcodec.Field) (satcodec.Reading, bool) {
				f.Offset += direction * distance
				return readAt(x.content, f)
			}) {
				return BitOffset, fmt.Sprintf("read %s %s", fault.Count(distance, "bit"), word)
			}
		}
	}
	return "", ""
}

func (q *inquiry) width() (Cause, string) {
	for n := q.sample().Bits - 1; n > 0 && !q.sample().Encoding.IsFloat(); n-- {
		for _, encoding := range []satcodec.Encoding{satcodec.Unsigned, satcodec.Signed} {
			if q.holds(func(x *exhibit, f satcodec.Field) (satcodec.Reading, bool) {
				raw := layout.Get(x.content, &f) & (1<<n - 1)
				f.Bits, f.Encoding = n, encoding
				return f.Reading(raw), true
			}) {
				return Width, "read as " + fault.Count(n, "bit")
			}
		}
	}
	return "", ""
}

// line tries got = gain × want + offset, through the numbers furthest apart in size.
func (q *inquiry) line() (Cause, string) {
	var points [][2]float64
	for _, o := range q.observations {
		r, _ := readAt(o.content, *o.fields[q.key])
		if want, settled := q.comparison.wanted(&r); settled && math.Abs(want) < 1e15 {
			points = append(points, [2]float64{want, o.got})
		}
	}
	if len(points) <= 2 {
		return "", ""
	}
	slices.SortFunc(points, func(a, b [2]float64) int { return cmp.Compare(math.Abs(a[0]), math.Abs(b[0])) })
	fits := func(gain, offset, tolerance float64) bool {
		return !slices.ContainsFunc(points, func(p [2]float64) bool { return !near(p[1], gain*p[0]+offset, tolerance) })
	}
	small, large, tolerance := points[0], points[len(points)-1], 10*q.tolerance()
	gain := (large[1] - small[1]) / (large[0] - small[0])
	switch offset := small[1] - gain*small[0]; {
	case fits(0, small[1], 0):
		return WrongValue, "always " + spell(small[1])
	case fits(-1, 0, tolerance) || q.sample().Bits == 1 && fits(-1, 1, 0):
		return Sign, "inverted"
	case fits(1, 0, tolerance):
	case fits(large[1]/large[0], 0, tolerance):
		return Scale, fmt.Sprintf("%.6g times the right value", large[1]/large[0])
	case fits(1, small[1]-small[0], tolerance):
		return Offset, fmt.Sprintf("off by %+.6g", small[1]-small[0])
	case fits(gain, offset, tolerance):
		return Scale, fmt.Sprintf("%.6g times the right value, %+.6g", gain, offset)
	}
	if fits(1, 0, 0.05) {
		return WrongValue, "only a little off, as by rounding; a tolerance allows for that"
	}
	return "", ""
}
