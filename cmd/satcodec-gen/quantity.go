package main

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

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
	{satcodec.Metre, "Metre", "Metres"},
	{satcodec.Microtesla, "Microtesla", "Microteslas"},
	{satcodec.Kilometre, "Kilometre", "Kilometres"},
	{satcodec.Degree, "Degree", "Degrees"},
	{satcodec.DegreePerSecond, "DegreePerSecond", "DegreesPerSecond"},
	{satcodec.RPM, "RPM", "RPM"},
	{satcodec.Kilopascal, "Kilopascal", "Kilopascals"},
	{satcodec.Milligauss, "Milligauss", "Milligauss"},
	{satcodec.Microgauss, "Microgauss", "Microgauss"},
}

// unitExpression spells any unit, by its constant if it has one.
func unitExpression(symbol string) string {
	for _, u := range units {
		if string(u.symbol) == symbol {
			return "satcodec." + u.constant
		}
	}
	return strconv.Quote(symbol)
}

var equationDirectives = []string{"linear", "curve", "partial"}

// A quantity is a count with an equation.
type quantity struct {
	accessor string
	unit     string // as an expression
	equation string // as an expression
	result   string // what the accessor returns, in words
	partial  bool   // some counts have no value
}

// quantityOf returns nil for a type that neither has an equation nor inherits one.
func quantityOf(d *decl) (*quantity, error) {
	d = d.giver(equationDirectives...)
	if d == nil {
		return nil, nil
	}
	given := slices.DeleteFunc(slices.Clone(equationDirectives), func(name string) bool { return !d.has(name) })
	if len(given) > 1 {
		return nil, fmt.Errorf("it has both %s and %s: want one equation", given[0], given[1])
	}
	arguments := d.directives[given[0]]
	q := &quantity{accessor: arguments[0], equation: arguments[1], result: "the value", partial: d.has("partial")}
	symbol, err := unitOf(d, q.accessor)
	if err != nil {
		return nil, err
	}
	q.unit = unitExpression(symbol)
	if symbol != "" {
		q.result += " in " + symbol
	}
	if d.has("linear") {
		e, err := parseLinear(arguments[1], arguments[2])
		if err != nil {
			return nil, err
		}
		q.result += ": " + e.String() + ", for the count x"
		q.equation = fmt.Sprintf("calib.Linear{Gain: %d, Offset: %d, Divisor: %d}", e.Gain, e.Offset, e.Divisor)
	}
	return q, nil
}

// unitOf returns the unit that a type's directive gives, or else the one that its
// accessor is named for.
func unitOf(d *decl, accessor string) (string, error) {
	if d.has("unit") {
		return strings.Join(d.directives["unit"], " "), nil
	}
	for _, u := range units {
		if u.accessor == accessor {
			return string(u.symbol), nil
		}
	}
	if accessor != "Value" {
		return "", fmt.Errorf("%s is not named for a unit that is known: add //satcodec:unit SYMBOL, or call it Value", accessor)
	}
	return "", nil
}

// parseLinear takes decimals or fractions, and keeps them exact.
func parseLinear(gain, offset string) (calib.Linear, error) {
	g, goodGain := new(big.Rat).SetString(gain)
	o, goodOffset := new(big.Rat).SetString(offset)
	if !goodGain || !goodOffset {
		return calib.Linear{}, fmt.Errorf("%s and %s are not both numbers", gain, offset)
	}
	common := new(big.Int).GCD(nil, nil, g.Denom(), o.Denom())
	divisor := new(big.Rat).SetFrac(new(big.Int).Mul(g.Denom(), o.Denom()), common)
	g.Mul(g, divisor)
	o.Mul(o, divisor)
	if !g.Num().IsInt64() || !o.Num().IsInt64() || !divisor.Num().IsInt64() {
		return calib.Linear{}, fmt.Errorf("%s and %s need more than 18 digits together: round them", gain, offset)
	}
	return calib.Linear{Gain: g.Num().Int64(), Offset: o.Num().Int64(), Divisor: divisor.Num().Int64()}, nil
}
