package calib

import (
	"fmt"
	"math"
)

// Thermistor is the beta equation of a thermistor at the foot of a voltage
// divider. Its resistance is Series·x / (FullScale - x), and its values are in °C.
type Thermistor struct {
	Beta      float64 // in kelvin
	Nominal   float64 // the resistance at 25 °C
	Series    float64 // the divider's other resistor, in the unit of Nominal
	FullScale int64   // the count of an open circuit
}

// Value returns the temperature. There is none at or beyond either rail.
//
// It is rounded to six decimals, far below any converter's step, because the
// last bits of a logarithm differ between platforms.
func (e Thermistor) Value(count int64) (float64, bool) { return e.FloatValue(float64(count)) }

// FloatValue is [Thermistor.Value] for a raw float.
func (e Thermistor) FloatValue(raw float64) (float64, bool) {
	const zeroCelsius, nominalKelvin = 273.15, 298.15
	fullScale := float64(e.FullScale)
	if raw <= 0 || raw >= fullScale {
		return 0, false
	}
	resistance := e.Series * raw / (fullScale - raw)
	kelvin := 1 / (math.Log(resistance/e.Nominal)/e.Beta + 1/nominalKelvin)
	if !(kelvin > 0) || math.IsInf(kelvin, 0) {
		return 0, false
	}
	return math.Round((kelvin-zeroCelsius)*1e6) / 1e6, true
}

// String spells the equation.
func (e Thermistor) String() string {
	return fmt.Sprintf("1/(ln(%vx/(%d - x)/%v)/%v + 1/298.15) - 273.15", e.Series, e.FullScale, e.Nominal, e.Beta)
}

func (e Thermistor) domain() (low, high int64) { return 1, e.FullScale - 1 }
