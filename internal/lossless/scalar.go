package lossless

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"

	"github.com/satcodec/satcodec/internal/fault"
)

// setScalar sets a flag or a number from its text.
func setScalar(text []byte, v reflect.Value) error {
	switch {
	case v.CanFloat():
		return setFloat(text, v)
	case v.CanInt() || v.CanUint():
		return setInteger(text, v)
	case string(text) != "true" && string(text) != "false":
		return mismatch(text, "true or false")
	}
	v.SetBool(string(text) == "true")
	return nil
}

func setInteger(text []byte, v reflect.Value) error {
	// Tools that hold every number as a double write 5 as 5.0.
	digits, negative := bytes.CutPrefix(bytes.TrimSuffix(text, []byte(".0")), []byte("-"))
	size, err := strconv.ParseUint(string(digits), 10, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return mismatch(text, "a whole number")
	}
	// The field holds from -below to above.
	below, above := uint64(0), ^uint64(0)>>(64-v.Type().Bits())
	if v.CanInt() {
		above /= 2
		below = above + 1
	}
	switch {
	case err != nil:
		return layer.Unfit("", fault.None, fault.Quote(text), fmt.Sprintf("%d to %d", -int64(below), above))
	case negative && size > below || !negative && size > above:
		return layer.Unfit("", fault.None, string(text), fmt.Sprintf("%d to %d", -int64(below), above))
	case v.CanUint():
		v.SetUint(size)
	case negative:
		v.SetInt(-int64(size))
	default:
		v.SetInt(int64(size))
	}
	return nil
}

func setFloat(text []byte, v reflect.Value) error {
	size := v.Type().Bits()
	if payload, ok := bytes.CutPrefix(text, []byte("NaN:")); ok {
		bits, err := strconv.ParseUint(string(payload), 16, size)
		// Convert keeps a signalling NaN, which SetFloat would make a quiet one.
		nan := reflect.ValueOf(math.Float64frombits(bits))
		if size == 32 {
			nan = reflect.ValueOf(math.Float32frombits(uint32(bits)))
		}
		if err != nil || !math.IsNaN(nan.Float()) {
			return mismatch(text, fmt.Sprintf("the %d bits of a NaN", size))
		}
		v.Set(nan.Convert(v.Type()))
		return nil
	}
	f, err := strconv.ParseFloat(string(text), size)
	if errors.Is(err, strconv.ErrRange) {
		return layer.Unfit("", fault.None, fault.Quote(text), fmt.Sprintf("a %d-bit float", size))
	} else if err != nil {
		return mismatch(text, "a number")
	}
	v.SetFloat(f)
	return nil
}
