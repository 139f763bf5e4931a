package main

import (
	"errors"
	"fmt"
	"go/types"
	"math/big"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/calib"
)

// units gives each unit's constant, and the accessor that is named for it.
var units = []struct {
	symbol             satcodec.Unit
	constant, accessor string
}{
	{satcodec.Volt, "Volt", "Volts"},
	{satcodec.Millivolt, "Millivolt", "Millivolts"},
	{satcodec.Ampere, "Ampere", "Amperes"},
	{satcodec.Milliampere, "Milliampere", "Milliamperes"},
	{satcodec.Celsius, "Celsius", "Celsius"},
	{satcodec.Percent, "Percent", "Percent"},
	{satcodec.Second, "Second", "Seconds"},
	{satcodec.Millisecond, "Millisecond", "Milliseconds"},
	{satcodec.Hour, "Hour", "Hours"},
	{satcodec.Day, "Day", "Days"},
	{satcodec.Hertz, "Hertz", "Hertz"},
	{satcodec.Kilohertz, "Kilohertz", "Kilohertz"},
	{satcodec.DBm, "DBm", "DBm"},
	{satcodec.Byte, "Byte", "Bytes"},
	{satcodec.Kilometre, "Kilometre", "Kilometres"},
	{satcodec.Degree, "Degree", "Degrees"},
	{satcodec.DegreePerSecond, "DegreePerSecond", "DegreesPerSecond"},
	{satcodec.RPM, "RPM", "RPM"},
	{satcodec.Kilopascal, "Kilopascal", "Kilopascals"},
	{satcodec.Milligauss, "Milligauss", "Milligauss"},
	{satcodec.Microgauss, "Microgauss", "Microgauss"},
}

func unitConstant(symbol string) string {
	for _, u := range units {
		if string(u.symbol) == symbol {
			return "satcodec." + u.constant
		}
	}
	return ""
}

// A quantity is a count with an equation.
type quantity struct {
	accessor string
	unit     string // as an expression
	equation string // as an expression
	result   string // what the accessor returns, in words
	partial  bool   // some counts have no value
}

// quantityOf returns nil for a type that has no equation.
func quantityOf(d *decl) (*quantity, error) {
	linear, curve, partial := d.directives["linear"], d.directives["curve"], d.directives["partial"]
	q := &quantity{unit: `""`, result: "the value", partial: partial != nil}
	curve = append(curve, partial...)
	formula := ""
	switch {
	case linear == nil && curve == nil:
		return nil, nil
	case len(linear) == 3:
		e, err := parseLinear(linear[1], linear[2])
		if err != nil {
			return nil, err
		}
		q.accessor, formula = linear[0], ": "+e.String()+", for the count x"
		q.equation = fmt.Sprintf("calib.Linear{Gain: %d, Offset: %d, Divisor: %d}", e.Gain, e.Offset, e.Divisor)
	case len(curve) == 2:
		q.accessor, q.equation = curve[0], curve[1]
	default:
		return nil, errors.New("want linear ACCESSOR GAIN OFFSET, or curve or partial ACCESSOR VARIABLE")
	}
	for _, u := range units {
		if u.accessor == q.accessor {
			q.unit, q.result = "satcodec."+u.constant, "the value in "+string(u.symbol)
		}
	}
	if q.unit == `""` && q.accessor != "Value" {
		return nil, fmt.Errorf("%s is not named for a unit", q.accessor)
	}
	q.result += formula
	return q, nil
}

// parseLinear takes decimals or fractions, and keeps them exact.
func parseLinear(gain, offset string) (calib.Linear, error) {
	g, goodGain := new(big.Rat).SetString(gain)
	o, goodOffset := new(big.Rat).SetString(offset)
	if !goodGain || !goodOffset {
		return calib.Linear{}, fmt.Errorf("%s and %s are not both numbers", gain, offset)
	}
	a, b := g.Denom().Int64(), o.Denom().Int64()
	divisor := a / new(big.Int).GCD(nil, nil, g.Denom(), o.Denom()).Int64() * b
	return calib.Linear{Gain: g.Num().Int64() * (divisor / a), Offset: o.Num().Int64() * (divisor / b), Divisor: divisor}, nil
}

func (s *source) emitQuantity(p *printer, d *decl) error {
	q, err := quantityOf(d)
	if err != nil {
		return s.errorf(d.spec, "%s: %v", d.name, err)
	} else if q == nil {
		return nil
	}
	b, ok := basicOf(types.ExprString(d.spec.Type))
	if !ok || b.boolean || b.encoding == "Float" {
		return s.errorf(d.spec, "%s: only an integer can have an equation", d.name)
	}
	for _, width := range d.directives["bits"] {
		if b.bits, err = strconv.Atoi(width); err != nil || b.bits < 1 {
			return s.errorf(d.spec, "%s: want //satcodec:bits N", d.name)
		}
	}
	p.line("// %s returns %s.", q.accessor, q.result)
	if q.partial {
		p.line("// It reports false for a count that has none.")
		p.line("func (v %s) %s() (float64, bool) { return %s.Value(int64(v)) }\n", d.name, q.accessor, q.equation)
	} else {
		p.line("func (v %s) %s() float64 {\nx, _ := %s.Value(int64(v))\nreturn x\n}\n", d.name, q.accessor, q.equation)
	}
	low, high := b.limits(b.bits)
	p.line("// Set%s sets v to the count nearest to x, or returns a range error.", q.accessor)
	p.line("func (v *%s) Set%s(x float64) error {", d.name, q.accessor)
	p.line("count, err := calib.Scale{Equation: %s, Unit: %s, Min: %d, Max: %d}.Count(x)", q.equation, q.unit, low, high)
	p.line("if err != nil {\nreturn layer.Claim(err, %q)\n}\n*v = %[1]s(count)\nreturn nil\n}\n", d.name)
	return nil
}

func statesName(d *decl) string { return lowerFirst(d.name) + "States" }

func emitEnum(p *printer, d *decl) {
	p.line("var %s = []satcodec.State{", statesName(d))
	for _, s := range d.states {
		p.line("{Raw: int64(%s), Name: %q},", s.constant, s.name)
	}
	p.line("}\n\n// String returns the value's name.")
	p.line("func (v %s) String() string { return layout.Name(%s, %[1]q, int64(v)) }\n", d.name, statesName(d))
}
