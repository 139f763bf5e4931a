package xtce

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/satcodec/satcodec/calib"
	"github.com/satcodec/satcodec/internal/schema"
)

// An equation is a calibrator, or an encoding that is no plain number.
type equation struct {
	text string
	of   func(raw float64) (float64, bool)
	// span, if set, gives the values of some raw numbers, where their two ends do not show that.
	span func(raw interval) interval
}

func (e *equation) String() string { return e.text }

func (e *equation) Value(count int64) (float64, bool) { return e.FloatValue(float64(count)) }

func (e *equation) FloatValue(raw float64) (float64, bool) {
	x, ok := e.of(raw)
	return x, ok && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// spanOf returns the values of some raw numbers, or everything if that is not known.
func (e *equation) spanOf(raw interval) interval {
	if e.span != nil {
		return e.span(raw)
	}
	r := e.spanAt(raw.low, raw.high)
	middle, _ := e.FloatValue((raw.low + raw.high) / 2)
	if !r.has(middle) {
		return everything()
	}
	return r
}

// spanAt returns the least and the most of some raw numbers' values, or everything if one has none.
func (e *equation) spanAt(raws ...float64) interval {
	r := interval{low: math.Inf(1), high: math.Inf(-1)}
	for _, raw := range raws {
		x, ok := e.FloatValue(raw)
		if !ok {
			return everything()
		}
		r.low, r.high = min(r.low, x), max(r.high, x)
	}
	return r
}

// then returns the equation that applies another to this one's value. Either may be nil.
func (e *equation) then(next *equation) *equation {
	if e == nil || next == nil {
		return cmp.Or(e, next)
	}
	span := func(raw interval) interval { return next.spanOf(e.spanOf(raw)) }
	return &equation{text: next.text + " of " + e.text, span: span, of: func(raw float64) (float64, bool) {
		x, ok := e.of(raw)
		if !ok {
			return 0, false
		}
		return next.of(x)
	}}
}

// calibration returns the meaning that a calibrator gives a type's counts, or nil if they are its values.
func (db *database) calibration(t *dataType, calibrator *element) *schema.Meaning {
	var own *equation
	if e := calibrator.child("PolynomialCalibrator"); e != nil {
		own = db.polynomial(e)
	} else if e := calibrator.child("SplineCalibrator"); e != nil {
		own = db.spline(e)
	} else if e := calibrator.child("MathOperationCalibrator"); e != nil {
		own = mathOperation(e)
	}
	if calibrator != nil && own == nil {
		return &schema.Meaning{Uncalibrated: true}
	}
	if whole := t.decode.then(own); whole != nil {
		return &schema.Meaning{Equation: whole}
	}
	return nil
}

func (db *database) polynomial(e *element) *equation {
	const highestPower = 20
	var coefficients []float64
	for _, term := range e.each("Term") {
		power := db.real(term, "exponent", 0)
		if power < 0 || power > highestPower || power != math.Trunc(power) {
			return nil
		}
		for len(coefficients) <= int(power) {
			coefficients = append(coefficients, 0)
		}
		coefficients[int(power)] += db.real(term, "coefficient", 0)
	}
	return polynomialOf(coefficients...)
}

// polynomialOf takes the constant first. Short decimals give values as they would be printed.
func polynomialOf(coefficients ...float64) *equation {
	if exact, err := calib.NewPolynomial(coefficients...); err == nil {
		return &equation{text: exact.String(), of: exact.FloatValue}
	}
	var terms []string
	for power, c := range slices.Backward(coefficients) {
		terms = append(terms, fmt.Sprintf("%gx^%d", c, power))
	}
	return &equation{text: strings.Join(terms, " + "), of: func(raw float64) (x float64, ok bool) {
		for _, c := range slices.Backward(coefficients) {
			x = float64(x*raw) + c // the conversion keeps platforms from fusing the two
		}
		return x, true
	}}
}

// spline has no value beyond its points, unless it says that it extrapolates.
func (db *database) spline(e *element) *equation {
	type point struct{ raw, value float64 }
	var points []point
	for _, p := range e.each("SplinePoint") {
		points = append(points, point{raw: db.real(p, "raw", 0), value: db.real(p, "calibrated", 0)})
	}
	slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(a.raw, b.raw) })
	order, extrapolates := db.real(e, "order", 1), e.flag("extrapolate", false)
	if len(points) < 2 || order != 0 && order != 1 {
		return nil
	}
	spline := &equation{text: fmt.Sprintf("a spline of %d points", len(points)), of: func(raw float64) (float64, bool) {
		last := len(points) - 1
		after := sort.Search(last, func(i int) bool { return points[i].raw > raw })
		from, to := points[max(after-1, 0)], points[max(after, 1)]
		isWithin := points[0].raw <= raw && raw <= points[last].raw
		switch {
		case raw == to.raw || order == 0 && raw > to.raw:
			return to.value, isWithin || extrapolates
		case order == 0:
			return from.value, isWithin || extrapolates
		}
		return from.value + (raw-from.raw)*(to.value-from.value)/(to.raw-from.raw), isWithin || extrapolates
	}}
	spline.span = func(raw interval) interval {
		if !extrapolates {
			raw = raw.within(interval{low: points[0].raw, high: points[len(points)-1].raw})
		}
		corners := []float64{raw.low, raw.high}
		for _, p := range points {
			if raw.has(p.raw) {
				corners = append(corners, p.raw)
			}
		}
		return spline.spanAt(corners...)
	}
	return spline
}

// A stackStep is one word of an expression in postfix form. It takes so many values, and gives some.
type stackStep struct {
	takes, gives int
	run          func(stack []float64, raw float64) []float64
}

// mathOperation returns nil for an expression that uses another parameter, or is not well formed.
func mathOperation(e *element) *equation {
	var steps []stackStep
	var words []string
	depth := 0
	for _, word := range e.all() {
		step := stepOf(word)
		if step.run == nil || depth < step.takes {
			return nil
		}
		depth += step.gives - step.takes
		steps, words = append(steps, step), append(words, cmp.Or(printable(word.content()), "x"))
	}
	if depth != 1 {
		return nil
	}
	return &equation{text: strings.Join(words, " "), of: func(raw float64) (float64, bool) {
		var stack []float64
		for _, step := range steps {
			stack = step.run(stack, raw)
		}
		return stack[0], true
	}}
}

func stepOf(word *element) stackStep {
	constant, isNumber := parseNumber(word.content())
	unary, binary := unaryOperator(word.content()), binaryOperator(word.content())
	switch {
	case word.tag == "ThisParameterOperand":
		return stackStep{gives: 1, run: func(s []float64, raw float64) []float64 { return append(s, raw) }}
	case word.tag == "ValueOperand" && isNumber:
		return stackStep{gives: 1, run: func(s []float64, _ float64) []float64 { return append(s, constant) }}
	case word.tag != "Operator":
	case word.content() == "swap":
		return stackStep{takes: 2, gives: 2, run: func(s []float64, _ float64) []float64 {
			slices.Reverse(s[len(s)-2:])
			return s
		}}
	case unary != nil:
		return stackStep{takes: 1, gives: 1, run: func(s []float64, _ float64) []float64 {
			return append(s[:len(s)-1], unary(s[len(s)-1]))
		}}
	case binary != nil:
		return stackStep{takes: 2, gives: 1, run: func(s []float64, _ float64) []float64 {
			return append(s[:len(s)-2], binary(s[len(s)-2], s[len(s)-1]))
		}}
	}
	return stackStep{}
}

func unaryOperator(name string) func(float64) float64 {
	return map[string]func(float64) float64{
		"ln": math.Log, "log": math.Log10, "e^x": math.Exp, "1/x": func(x float64) float64 { return 1 / x }, "abs": math.Abs,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "asinh": math.Asinh, "acosh": math.Acosh, "atanh": math.Atanh,
	}[name]
}

func binaryOperator(name string) func(x, y float64) float64 {
	return map[string]func(x, y float64) float64{
		"+": func(x, y float64) float64 { return x + y }, "-": func(x, y float64) float64 { return x - y },
		"*": func(x, y float64) float64 { return x * y }, "/": func(x, y float64) float64 { return x / y },
		"%": math.Mod, "^": math.Pow, "y^x": func(x, y float64) float64 { return math.Pow(y, x) },
		"min": math.Min, "max": math.Max,
	}[name]
}
