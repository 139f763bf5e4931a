package calib_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/calib"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleFloatScale() {
	kelvin := calib.Linear{Gain: 100, Offset: -27315, Divisor: 100}
	scale := calib.FloatScale{Equation: kelvin, Unit: satcodec.Celsius, Max: math.MaxFloat32}
	celsius, _ := scale.Value(300.5)
	raw, _ := scale.Raw(-20)
	fmt.Println(celsius, raw)
	// Output: 27.35 253.15
}

var (
	square = calib.Polynomial{Coefficients: []int64{1, 0, 1}}
	cube   = calib.Polynomial{Coefficients: []int64{0, 0, 0, 1}}
	ramp   = calib.Table{{Count: 10, Value: 0}, {Count: 12, Value: 8}, {Count: 20, Value: 10}}
)

func TestFloatsBothWays(t *testing.T) {
	for name, c := range map[string]struct {
		equation   satcodec.FloatEquation
		raw, value float64
	}{
		"linear":              {calib.Linear{Gain: -3, Offset: 1, Divisor: 2}, 1.5, -1.75},
		"square":              {square, 1.5, 3.25},
		"cube below zero":     {cube, -2.5, -15.625},
		"table between":       {ramp, 10.25, 1},
		"table at a point":    {ramp, 12, 8},
		"table at its end":    {ramp, 20, 10},
		"thermistor at 25 °C": {calib.Thermistor{Beta: 4000, Nominal: 10, Series: 10, FullScale: 1023}, 511.5, 25},
	} {
		t.Run(name, func(t *testing.T) {
			scale := calib.FloatScale{Equation: c.equation, Max: math.MaxFloat64}
			testkit.Equal(t, valueOrNaN(scale.Value(c.raw)), c.value)
			testkit.Near(t, testkit.Must(scale.Raw(c.value)), c.raw, 1e-4)
		})
	}
}

func TestValuesThatNoFloatHas(t *testing.T) {
	for name, c := range map[string]struct {
		equation satcodec.FloatEquation
		value    float64
	}{
		"too large":        {calib.Linear{Gain: 1}, 1e39},
		"NaN":              {calib.Linear{Gain: 1}, math.NaN()},
		"no gain":          {calib.Linear{Offset: 1}, 2},
		"below a parabola": {square, 0.5},
		"beyond a table":   {ramp, 11},
		"empty table":      {calib.Table{}, 0},
		"no equation":      {nil, 0},
	} {
		t.Run(name, func(t *testing.T) {
			scale := calib.FloatScale{Equation: c.equation, Unit: satcodec.Volt, Max: math.MaxFloat32}
			testkit.Fails(t, testkit.Err(scale.Raw(c.value)), satcodec.ErrRange, fmt.Sprint(c.value, " V"))
		})
	}
}

func TestAWholeFloatHasTheValueOfItsCount(t *testing.T) {
	equations := []satcodec.FloatEquation{calib.Linear{Gain: 7, Offset: -2, Divisor: 3}, square, ramp, table, thermistor}
	testkit.Check(t, func(t *rapid.T) {
		e := rapid.SampledFrom(equations).Draw(t, "equation")
		count := rapid.Int64Range(-5, 1100).Draw(t, "count")
		testkit.Equal(t, valueOrNaN(e.FloatValue(float64(count))), valueOrNaN(e.Value(count)))
	})
}
