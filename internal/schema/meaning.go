package schema

import (
	"math"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/calib"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Meaning is what a field's raw value stands for. The zero Meaning is the value itself.
type Meaning struct {
	Equation     satcodec.FloatEquation
	Uncalibrated bool // it has an equation that cannot be run, so there is a count and no value
	// Describe, if set, gives the text of a value that has no name, such as a time.
	Describe func(value float64) string
	// Parse, if set, finds a number in a text.
	Parse func(text string) (value float64, ok bool)
}

// A Context is a meaning that holds while a condition does.
type Context struct {
	When    *Expr
	Meaning *Meaning

	label int32
}

// apply completes a reading that has its raw value.
func (meaning *Meaning) apply(r *satcodec.Reading) {
	known := r.HasValue() && !meaning.Uncalibrated
	switch {
	case meaning.Parse != nil:
		r.Value, known = meaning.Parse(r.Text)
	case known && meaning.Equation != nil:
		r.Value, known = meaning.Equation.FloatValue(r.Value)
	}
	if !known || !isFinite(r.Value) {
		r.Value = math.NaN()
	} else if r.Text == "" && meaning.Describe != nil {
		r.Text = meaning.Describe(r.Value)
	}
}

// labelOf returns the label of a field's reading in a record.
func (m *machine) labelOf(index int, f *Field) int32 {
	if f.Contexts == nil {
		return f.label
	}
	outer := m.scope
	defer func() { m.scope = outer }()
	m.scope = scope{record: index, stream: m.records[index].stream, field: f, item: none}
	for _, c := range f.Contexts {
		if m.isTrue(c.When) {
			return c.label
		}
	}
	return f.label
}

// RawOf returns the raw number of a content that comes nearest to a value, in decimal.
func (meaning *Meaning) RawOf(c *Content, x float64) (string, error) {
	v, err := meaning.rawOf(c, x)
	if v.kind == Float {
		return strconv.FormatFloat(v.float(), 'g', -1, 64), err
	}
	return spellScalar(v), err
}

func (meaning *Meaning) rawOf(c *Content, x float64) (value, error) {
	var err error
	switch {
	case meaning == nil || meaning.Equation == nil && !meaning.Uncalibrated:
		return double(x), nil
	case meaning.Uncalibrated:
		return value{}, refusal("a value for a field whose equation is not known", "a count")
	case c.Kind == Float:
		scale := calib.FloatScale{Equation: meaning.Equation, Max: math.MaxFloat64}
		if c.Bits == 32 {
			scale.Max = math.MaxFloat32
		}
		x, err = scale.Raw(x)
		return double(x), unclaimed(err)
	}
	scale := calib.Scale{Equation: meaning.Equation}
	scale.Min, scale.Max = c.Limits()
	count, err := scale.Count(x)
	return signed(count), unclaimed(err)
}

// Limits returns the least and the greatest count of an integer, as far as an int64 holds them.
func (c *Content) Limits() (low, high int64) {
	if c.Signed {
		low = -1 << (c.Bits - 1)
		return low, -(low + 1)
	}
	return 0, math.MaxInt64 >> (63 - min(c.Bits, 63))
}

func unclaimed(err error) error {
	if e := fault.As(err); e != nil {
		e.Layer, e.Field = "", ""
	}
	return err
}

func (c *compiler) compileCalibration(e *Expr, in context) {
	raw := e.Operands[0]
	c.expect(raw, in, Integer, Float)
	e.Class = Class{Kind: Float}
	e.run = func(m *machine) value {
		v := raw.run(m)
		if !v.isNumber() {
			return v
		}
		x, known := e.Meaning.Equation.FloatValue(v.float())
		if !known {
			x = math.NaN()
		}
		return double(x)
	}
}

// compileLenient makes a condition false where the frame lacks one of its fields.
func (c *compiler) compileLenient(e *Expr, in context) {
	condition := e.Operands[0]
	c.expect(condition, in, Bool)
	e.Class = Class{Kind: Bool}
	e.run = func(m *machine) value {
		if m.failed {
			return value{}
		}
		v := condition.run(m)
		if m.failed && m.failure.cause == missing {
			m.failed = false
			return boolean(false)
		}
		return v
	}
}
