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

func ExampleScale() {
	equation, _ := calib.NewLinear(0.01386, 0)
	battery := calib.Scale{Equation: equation, Unit: satcodec.Volt, Max: 1023}
	fmt.Println(battery.Value(534))
	fmt.Println(battery.Count(7.4))
	fmt.Println(battery.Count(15))
	// Output:
	// 7.40124 true
	// 534 <nil>
	// 0 calib: out of range: found 15 V, want 0 to 14.17878 V
}

// decibels is an equation of the user's own.
type decibels struct{}

func (decibels) Value(count int64) (float64, bool) { return 10 * math.Log10(float64(count)), count > 0 }
func (decibels) String() string                    { return "10 log x" }

func ExampleScale_ownEquation() {
	power := calib.Scale{Equation: decibels{}, Unit: satcodec.DBm, Max: 255}
	fmt.Println(power.Count(20))
	// Output: 100 <nil>
}

var (
	thermistor = calib.Thermistor{Beta: 4390, Nominal: 100, Series: 330, FullScale: 1024}
	table      = calib.Table{{Count: 10, Value: -120}, {Count: 14, Value: -110}, {Count: 15, Value: -100}}
	power      = testkit.Must(calib.NewPolynomial(0, 0.4995, 0.0136))
)

func TestValues(t *testing.T) {
	for _, c := range []struct {
		equation satcodec.Equation
		count    int64
		want     float64
	}{
		{calib.Linear{Gain: 2, Offset: 1}, 3, 7},
		{testkit.Must(calib.NewLinear(-0.3, 95.1)), 463, -43.8},
		{power, 100, 185.95},
		{table, 0, -120}, {table, 11, -117.5}, {table, 14, -110}, {table, 99, -100},
	} {
		t.Run(fmt.Sprint(c.equation, " at ", c.count), func(t *testing.T) {
			testkit.Equal(t, valueOrNaN(c.equation.Value(c.count)), c.want)
		})
	}
	celsius, _ := thermistor.Value(0x120)
	testkit.Near(t, celsius, 19.912, 0.0005)
	for _, rail := range []int64{-1, 0, 1024, 2000} {
		testkit.Equal(t, valueOrNaN(thermistor.Value(rail)), math.NaN())
	}
	testkit.Equal(t, valueOrNaN(calib.Thermistor{FullScale: 9}.Value(1)), math.NaN())
}

func valueOrNaN(value float64, ok bool) float64 {
	if !ok {
		return math.NaN()
	}
	return value
}

func TestStrings(t *testing.T) {
	testkit.Equal(t, fmt.Sprint(calib.Linear{Gain: 8, Offset: -1500, Divisor: 1000}, "|", calib.Linear{Gain: -1}, "|", calib.Linear{}, "|", power),
		"0.008x - 1.5|-x|0|0.0136x^2 + 0.4995x")
	testkit.Equal(t, table.String()+"|"+calib.Table{}.String(), "table of 3 points, 10:-120 to 15:-100|empty table")
	testkit.Equal(t, thermistor.String(), "1/(ln(330x/(1024 - x)/100)/4390 + 1/298.15) - 273.15")
}

func TestCountIsNearest(t *testing.T) {
	scales := []calib.Scale{
		{Equation: calib.Linear{Gain: -3, Offset: 951, Divisor: 10}, Min: -2048, Max: 2047},
		{Equation: calib.Linear{Gain: 1, Divisor: 1000}, Max: math.MaxUint32},
		{Equation: power, Max: 255},
		{Equation: power, Max: 1 << 20},
		{Equation: thermistor, Min: 1, Max: 1023},
		{Equation: table, Min: 10, Max: 15},
	}
	testkit.Check(t, func(t *rapid.T) {
		s := rapid.SampledFrom(scales).Draw(t, "scale")
		count := rapid.Int64Range(s.Min, s.Max-1).Draw(t, "count")
		here, _ := s.Value(count)
		next, _ := s.Value(count + 1)
		testkit.Equal(t, testkit.Must(s.Count(here)), count)
		testkit.Equal(t, testkit.Must(s.Count(here+0.49*(next-here))), count)
		testkit.Equal(t, testkit.Must(s.Count(here+0.51*(next-here))), count+1)
	})
}

func TestCountAtTheEnds(t *testing.T) {
	s := calib.Scale{Equation: calib.Linear{Gain: 1}, Max: 255}
	testkit.Equal(t, testkit.Must(s.Count(255.4)), 255)
	testkit.Equal(t, testkit.Must(s.Count(-0.4)), 0)
	for _, x := range []float64{255.6, -0.6, 1e300, math.Inf(1), math.Inf(-1), math.NaN()} {
		testkit.Fails(t, testkit.Err(s.Count(x)), satcodec.ErrRange, "0 to 255")
	}
	testkit.Equal(t, testkit.Must(calib.Scale{Equation: table, Max: 255}.Count(-120)), 10)
	testkit.Equal(t, testkit.Must(calib.Scale{Equation: thermistor, Max: 65535}.Count(19.912)), 0x120)
	testkit.Equal(t, testkit.Must(calib.Scale{Equation: calib.Linear{Gain: 1}, Min: math.MinInt64, Max: math.MaxInt64}.Count(-7)), -7)
	for _, empty := range []calib.Scale{{}, {Equation: calib.Table{}}, {Equation: power, Min: 1}} {
		testkit.Fails(t, testkit.Err(empty.Count(0)), satcodec.ErrRange)
	}
	for _, bad := range []float64{math.NaN(), math.Inf(1), 1e-30, 1e30} {
		testkit.Fails(t, testkit.Err(calib.NewLinear(bad, 0)), satcodec.ErrRange)
	}
}
