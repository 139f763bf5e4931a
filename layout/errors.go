package layout

import (
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// OutOfRange returns the error for a number that does not fit its field.
func OutOfRange[N int64 | uint64](format satcodec.Format, field string, offset int, found, low, high N) error {
	return fault.Layer(format).Unfit(field, offset, fmt.Sprint(found), fmt.Sprintf("%d to %d", low, high))
}

// Claim sets an error's layer to the satellite's format, and its field to the one named.
// It is for errors from a helper such as package calib, which knows neither.
func Claim(err error, format satcodec.Format, field string) error {
	return fault.Layer(format).Claim(err, field)
}

// Shift moves the offset of an error in a record to its place in the frame.
func Shift(err error, by int) error { return fault.Shift(err, by) }
