// Package readingjson writes readings as JSON, alike for the command's lines and
// for reference vectors.
package readingjson

import (
	"math"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/lossless"
)

// encodings names the encodings of numbers.
var encodings = [...]string{satcodec.Unsigned: "unsigned", satcodec.Signed: "signed", satcodec.Float: "float", satcodec.Double: "double"}

// Append appends an array of readings. If whole is set, each has the data
// sheet's name and its encoding too, and [Parse] gives it back.
func Append(b []byte, readings []satcodec.Reading, whole bool) []byte {
	var last time.Time
	var timeFrom, timeTo int // where in b the last time is spelt
	b = append(b, '[')
	for i := range readings {
		r := &readings[i]
		if i > 0 {
			b = append(b, ',')
		}
		b = lossless.AppendString(append(b, `{"name":`...), r.Name)
		if whole && r.Alias != "" {
			b = lossless.AppendString(append(b, `,"alias":`...), r.Alias)
		}
		if e := int(r.Raw.Encoding); whole && 0 < e && e < len(encodings) {
			b = lossless.AppendString(append(b, `,"encoding":`...), encodings[e])
		}
		b = appendNumbers(b, r)
		if r.Unit != "" {
			b = lossless.AppendString(append(b, `,"unit":`...), string(r.Unit))
		}
		if r.Text != "" {
			b = lossless.AppendString(append(b, `,"text":`...), r.Text)
		}
		if r.Sample != 0 {
			b = strconv.AppendInt(append(b, `,"sample":`...), int64(r.Sample), 10)
		}
		if !r.Time.IsZero() {
			if timeTo > 0 && r.Time.Equal(last) {
				b = append(b, b[timeFrom:timeTo]...)
			} else {
				timeFrom, last = len(b), r.Time
				b = AppendTime(append(b, `,"time":`...), r.Time)
				timeTo = len(b)
			}
		}
		if r.Stale {
			b = append(b, `,"stale":true`...)
		}
		b = append(b, '}')
	}
	return append(b, ']')
}

func appendNumbers(b []byte, r *satcodec.Reading) []byte {
	if r.Raw.Encoding == 0 {
		if r.HasValue() && r.Text == "" { // derived by a message that was written by hand
			b = lossless.AppendDouble(append(b, `,"value":`...), r.Value)
		}
		return b
	}
	b = append(b, `,"raw":`...)
	from, raw := len(b), r.Raw.Float64()
	switch {
	case r.Raw.Encoding == satcodec.Unsigned:
		b = lossless.AppendUint(b, r.Raw.Bits)
	case r.Raw.Encoding == satcodec.Double:
		b = lossless.AppendDouble(b, raw)
	case r.Raw.Encoding != satcodec.Float:
		b = lossless.AppendInt(b, int64(r.Raw.Bits))
	case math.IsNaN(raw) || math.IsInf(raw, 0):
		b = lossless.AppendNonFinite(b, uint32(r.Raw.Bits))
	default:
		b = lossless.AppendFloat(b, raw, 64)
	}
	switch to := len(b); {
	case !r.HasValue():
		return b
	case r.Value == raw && b[from] != '"':
		return append(append(b, `,"value":`...), b[from:to]...)
	}
	return lossless.AppendDouble(append(b, `,"value":`...), r.Value)
}

// AppendTime appends a time in UTC, as RFC 3339.
func AppendTime(b []byte, t time.Time) []byte {
	return append(t.UTC().AppendFormat(append(b, '"'), time.RFC3339Nano), '"')
}
