package layout

import (
	"encoding/hex"
	"math"
	"math/big"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/calib"
	"github.com/satcodec/satcodec/internal/fault"
)

// An argument is a field of a command. Its methods that read a value return the kind of fault
// that it has, or 0.
type argument struct {
	satcodec.Argument
	field satcodec.Field
}

func argumentsOf(template satcodec.Message, list string) (arguments []argument, err error) {
	m := clone(template)
	if list != "" {
		resize(member(m, list), 1)
	}
	emptyTexts(m)
	for _, f := range m.Fields() {
		if f.Spare {
			continue
		}
		if f.Sample > 0 && list != "" {
			f.Name = nameInList(m, list, f.Name)
		}
		target := member(m, atIndex(f.Name, 0))
		if !target.CanSet() || !holds(target, f.Encoding) {
			return nil, fault.Layer(m.Format()).Syntax(m.Type()+"."+f.Name, fault.None, "no Go field of that name and kind", "one for the argument")
		}
		arguments = append(arguments, newArgument(f, target))
	}
	return arguments, nil
}

// emptyTexts makes a text of any length show as one of no bits, whatever it held.
func emptyTexts(m satcodec.Message) {
	for _, f := range m.Fields() {
		target := member(m, f.Name)
		if f.Encoding == satcodec.Characters && target.CanSet() {
			target.SetZero()
		}
	}
}

// holds reports whether a Go field can take the values of an encoding.
func holds(target reflect.Value, e satcodec.Encoding) bool {
	switch {
	case e == satcodec.Characters || e == satcodec.Opaque:
		isList := target.Kind() == reflect.Slice || target.Kind() == reflect.Array
		return isList && target.Type().Elem().Kind() == reflect.Uint8
	case e.IsFloat():
		return target.CanFloat()
	}
	return target.CanInt() || target.CanUint() || target.Kind() == reflect.Bool
}

// A clock is an on-board time.
type clock interface{ SetTime(time.Time) error }

func newArgument(f satcodec.Field, target reflect.Value) argument {
	_, isClock := target.Addr().Interface().(clock)
	a := argument{field: f}
	a.Argument = satcodec.Argument{Name: f.Name, Summary: f.Alias, Unit: f.Unit, Min: math.Inf(-1), Max: math.Inf(1)}
	size := float64(f.Bits / 8)
	switch {
	case isClock:
		a.Kind = satcodec.TimeArgument
	case f.Encoding == satcodec.Opaque:
		a.Kind, a.Min, a.Max = satcodec.BytesArgument, size, size
	case f.Encoding == satcodec.Characters && f.Bits == 0:
		a.Kind, a.Min = satcodec.TextArgument, 0
	case f.Encoding == satcodec.Characters:
		a.Kind, a.Min, a.Max = satcodec.TextArgument, 0, size
	case f.Encoding.IsFloat():
		a.Kind = satcodec.NumberArgument
	case len(f.States) > 0:
		a.Kind, a.States = satcodec.StateArgument, f.States
	case target.Kind() == reflect.Bool:
		a.Kind = satcodec.FlagArgument
	case f.Equation != nil:
		a.Kind = satcodec.NumberArgument
		a.Min, a.Max = valueSpan(a.scale())
	default:
		low, high := a.countSpan()
		a.Kind, a.Min, a.Max = satcodec.IntegerArgument, float64(low), float64(high)
	}
	return a
}

// countSpan returns the least and the most that an integer's bits hold.
func (a *argument) countSpan() (low int64, high uint64) {
	high = math.MaxUint64 >> (64 - a.field.Bits)
	if a.field.Encoding == satcodec.Signed {
		high /= 2
		low = -int64(high) - 1
	}
	return low, high
}

func (a *argument) scale() calib.Scale {
	low, high := a.countSpan()
	return calib.Scale{Equation: a.field.Equation, Min: low, Max: int64(min(high, math.MaxInt64))}
}

// valueSpan returns the least and the most of a scale's values. As in [calib.Scale.Count], the
// equation of a wide scale is taken to only rise or only fall.
func valueSpan(s calib.Scale) (low, high float64) {
	const mostTried = 1 << 16
	low, high = math.Inf(1), math.Inf(-1)
	include := func(count int64) {
		if value, ok := s.Value(count); ok {
			low, high = min(low, value), max(high, value)
		}
	}
	include(s.Min)
	include(s.Max)
	for count := max(s.Min, -mostTried); count < min(s.Max, mostTried); count++ {
		include(count)
	}
	return low, high
}

// narrow applies a range, and reports whether that leaves the argument any value.
func (a *argument) narrow(r Range) bool {
	low, high := max(a.Min, r.Min), min(a.Max, r.Max)
	hasRange := a.Kind != satcodec.StateArgument && a.Kind != satcodec.FlagArgument && a.Kind != satcodec.TimeArgument
	if !hasRange || low > high || math.IsNaN(low) || math.IsNaN(high) {
		return false
	}
	a.Min, a.Max = low, high
	return true
}

func (a *argument) allows(x float64) bool { return a.Min <= x && x <= a.Max }

func (a *argument) set(target reflect.Value, text string) satcodec.Kind {
	switch a.Kind {
	case satcodec.TextArgument:
		return a.setBytes(target, []byte(text))
	case satcodec.BytesArgument:
		b, err := hex.DecodeString(text)
		if err != nil {
			return satcodec.ErrSyntax
		}
		return a.setBytes(target, b)
	case satcodec.FlagArgument:
		flag, err := strconv.ParseBool(text)
		if err != nil {
			return satcodec.ErrSyntax
		}
		target.SetBool(flag)
		return 0
	case satcodec.TimeArgument:
		return setTime(target, text)
	case satcodec.StateArgument:
		return a.setState(target, text)
	case satcodec.IntegerArgument:
		return a.setInteger(target, text)
	}
	return a.setNumber(target, text)
}

func (a *argument) setBytes(target reflect.Value, b []byte) satcodec.Kind {
	if !a.allows(float64(len(b))) {
		return satcodec.ErrRange
	}
	if target.Kind() == reflect.Slice {
		target.SetBytes(b)
		return 0
	}
	target.SetZero()
	copy(target.Bytes(), b)
	return 0
}

func (a *argument) setState(target reflect.Value, name string) satcodec.Kind {
	kind := satcodec.ErrRange
	for _, state := range a.States {
		if strings.EqualFold(state.Name, name) {
			setCount(target, state.Raw)
			kind = 0
		}
		if state.Name == name {
			break // two states may differ only in their case
		}
	}
	return kind
}

// setInteger reads decimal, or hex after 0x. A leading zero does not mean octal.
func (a *argument) setInteger(target reflect.Value, text string) satcodec.Kind {
	base := 10
	if strings.HasPrefix(strings.ToLower(strings.TrimLeft(text, "+-")), "0x") {
		base = 0 // from the prefix
	}
	n, ok := new(big.Int).SetString(text, base)
	if !ok {
		return satcodec.ErrSyntax
	}
	low, high := a.countSpan()
	fits := n.Cmp(big.NewInt(low)) >= 0 && n.Cmp(new(big.Int).SetUint64(high)) <= 0
	rounded, _ := n.Float64()
	if !fits || !a.allows(rounded) {
		return satcodec.ErrRange
	}
	if n.IsInt64() {
		setCount(target, n.Int64())
	} else {
		setCount(target, int64(n.Uint64()))
	}
	return 0
}

func (a *argument) setNumber(target reflect.Value, text string) satcodec.Kind {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return satcodec.ErrSyntax
	}
	if !a.allows(x) || math.IsInf(x, 0) {
		return satcodec.ErrRange
	}
	if a.field.Encoding.IsFloat() {
		return a.setFloat(target, x)
	}
	count, ok := a.nearestCount(x)
	if !ok {
		return satcodec.ErrRange
	}
	setCount(target, count)
	return 0
}

// nearestCount never rounds to a value beyond the argument's range.
func (a *argument) nearestCount(x float64) (count int64, ok bool) {
	scale := a.scale()
	nearest, err := scale.Count(x)
	if err != nil {
		return 0, false
	}
	for _, count := range []int64{nearest, nearest - 1, nearest + 1} {
		value, hasValue := scale.Value(count)
		if hasValue && a.allows(value) {
			return count, true
		}
	}
	return 0, false
}

func (a *argument) setFloat(target reflect.Value, x float64) satcodec.Kind {
	var err error
	if equation, ok := a.field.Equation.(satcodec.FloatEquation); ok {
		x, err = calib.FloatScale{Equation: equation, Max: math.MaxFloat64}.Raw(x)
	}
	if err != nil || target.OverflowFloat(x) {
		return satcodec.ErrRange
	}
	target.SetFloat(x)
	return 0
}

func setTime(target reflect.Value, text string) satcodec.Kind {
	t, err := time.Parse(time.RFC3339, text)
	if err != nil {
		return satcodec.ErrSyntax
	}
	if target.Addr().Interface().(clock).SetTime(t) != nil {
		return satcodec.ErrRange
	}
	return 0
}

func setCount(target reflect.Value, count int64) {
	switch {
	case target.CanInt():
		target.SetInt(count)
	case target.CanUint():
		target.SetUint(uint64(count))
	default:
		target.SetBool(count != 0)
	}
}
