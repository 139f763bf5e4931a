package calib

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/internal/fault"
)

// Linear is the equation (Gain·x + Offset) / Divisor. With whole numbers and
// one division, values come out as a data sheet prints them: 7.40124, not
// 7.4012400000000005. A Divisor of 0 counts as 1.
type Linear struct {
	Gain, Offset, Divisor int64
}

// NewLinear returns the equation gain·x + offset, taking both as the decimals
// that they are written as.
func NewLinear(gain, offset float64) (Linear, error) {
	p, err := NewPolynomial(offset, gain)
	if err != nil {
		return Linear{}, err
	}
	return Linear{Gain: p.Coefficients[1], Offset: p.Coefficients[0], Divisor: p.Divisor}, nil
}

// Value returns the value of a count. Every count has one.
func (e Linear) Value(count int64) (float64, bool) { return e.at(float64(count)), true }

// FloatValue returns the value of a raw float, and reports false if that is not finite.
func (e Linear) FloatValue(raw float64) (float64, bool) {
	value := e.at(raw)
	return value, isFinite(value)
}

func (e Linear) at(x float64) float64 {
	// The conversion keeps a compiler from fusing the two operations, so that
	// every platform rounds alike.
	return divide(float64(float64(e.Gain)*x)+float64(e.Offset), e.Divisor)
}

// String spells the equation, as in "0.008x - 1.5".
func (e Linear) String() string {
	return Polynomial{[]int64{e.Offset, e.Gain}, e.Divisor}.String()
}

// Polynomial is the equation (c₀ + c₁·x + c₂·x² + …) / Divisor, in whole
// numbers for the same reason as [Linear]. A Divisor of 0 counts as 1.
type Polynomial struct {
	Coefficients []int64 // the constant first
	Divisor      int64
}

// NewPolynomial returns the equation with the given coefficients, the constant
// first, taking them as the decimals that they are written as. Over a common
// power of ten, each must fit in 63 bits.
func NewPolynomial(coefficients ...float64) (Polynomial, error) {
	places := 0
	decimals := make([]string, len(coefficients))
	for i, c := range coefficients {
		decimals[i] = strconv.FormatFloat(c, 'f', -1, 64)
		_, fraction, _ := strings.Cut(decimals[i], ".")
		places = max(places, len(fraction))
	}
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	p := Polynomial{Divisor: divisor.Int64()}
	for i, decimal := range decimals {
		c, ok := new(big.Rat).SetString(decimal)
		if !ok || !divisor.IsInt64() || !c.Mul(c, new(big.Rat).SetInt(divisor)).Num().IsInt64() {
			return Polynomial{}, layer.Unfit("coefficient "+strconv.Itoa(i), fault.None, fault.Quote(decimal),
				"decimals that span 18 digits at most")
		}
		p.Coefficients = append(p.Coefficients, c.Num().Int64())
	}
	return p, nil
}

// Value returns the value of a count, and reports false if it overflows.
func (e Polynomial) Value(count int64) (float64, bool) { return e.FloatValue(float64(count)) }

// FloatValue returns the value of a raw float, and reports false if that is not finite.
func (e Polynomial) FloatValue(raw float64) (float64, bool) {
	var sum float64
	for i := len(e.Coefficients) - 1; i >= 0; i-- {
		sum = float64(sum*raw) + float64(e.Coefficients[i])
	}
	return divide(sum, e.Divisor), isFinite(sum)
}

// String spells the equation, highest power first.
func (e Polynomial) String() string {
	var terms []string
	for power := len(e.Coefficients) - 1; power >= 0; power-- {
		if e.Coefficients[power] == 0 {
			continue
		}
		term := strconv.FormatFloat(divide(float64(e.Coefficients[power]), e.Divisor), 'f', -1, 64)
		if power > 0 {
			if term == "1" || term == "-1" {
				term = strings.TrimSuffix(term, "1")
			}
			term += "x"
		}
		if power > 1 {
			term += "^" + strconv.Itoa(power)
		}
		terms = append(terms, term)
	}
	if terms == nil {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

func divide(sum float64, divisor int64) float64 {
	if sum == 0 {
		return 0 // never -0
	}
	if divisor == 0 {
		return sum
	}
	return sum / float64(divisor)
}
