package layout

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Samples describes the part of a record that repeats.
type Samples struct {
	Field  string
	Offset int // in the record
	Size   int // of one sample, which is at least 1
	Most   int
}

// CheckSize returns a length error unless size bytes are whole samples, and not too many.
func (s Samples) CheckSize(format satcodec.Format, size int) error {
	if size%s.Size == 0 && size/s.Size <= s.Most {
		return nil
	}
	want := fmt.Sprintf("up to %s of %s", fault.Count(s.Most, "sample"), fault.Bytes(s.Size))
	return fault.Layer(format).Length(s.Field, s.Offset, size, want)
}

// CheckCount returns a length error unless size bytes hold as many samples as a count says.
func (s Samples) CheckCount(format satcodec.Format, size int, count uint64) error {
	if size%s.Size == 0 && uint64(size/s.Size) == count {
		return nil
	}
	want := fmt.Sprintf("%d times %s, by the count", count, fault.Bytes(s.Size))
	return fault.Layer(format).Length(s.Field, s.Offset, size, want)
}

// Resize returns a slice of n samples, in the storage of the old one if that is large enough.
func Resize[S ~[]E, E any](samples S, n int) S { return slices.Grow(samples[:0], n)[:n] }

// InSample gives the error of a sample's field the sample's number, and shifts it to the sample's
// place in the record.
func InSample(err error, sample, offset int) error {
	if e := fault.As(err); e != nil {
		e.Field += "#" + strconv.Itoa(sample)
	}
	return fault.Shift(err, offset)
}

// SetSamples cuts a generated message's samples to n, or pads them with zeros to n or to the most
// that it holds. It reports false for a message that has no slice of samples.
func SetSamples(m satcodec.Message, n int) bool {
	samples, _, most := samplesOf(m)
	if most == 0 {
		return false
	}
	n = max(min(n, most), 0)
	resized := reflect.MakeSlice(samples.Type(), n, n)
	reflect.Copy(resized, samples)
	samples.Set(resized)
	return true
}

func withAllSamples(messages []satcodec.Message) []satcodec.Message {
	for _, m := range messages {
		SetSamples(m, math.MaxInt)
	}
	return messages
}

// samplesOf returns a message's slice of samples and the name of that field. most is 0 if it has none.
func samplesOf(m satcodec.Message) (samples reflect.Value, field string, most int) {
	message, ok := structOf(m)
	if !ok {
		return samples, "", 0
	}
	for i := range message.NumField() {
		f := message.Type().Field(i)
		if !f.IsExported() || f.Type.Kind() != reflect.Slice {
			continue
		}
		if most, err := strconv.Atoi(f.Tag.Get("upto")); err == nil {
			return message.Field(i), f.Name, most
		}
	}
	return samples, "", 0
}

// isAboutSamples reports whether an error says that a frame is of m's type, but for its samples.
func isAboutSamples(m satcodec.Message, err error) bool {
	_, field, most := samplesOf(m)
	e := fault.As(err)
	return most > 0 && e != nil && e.Kind == satcodec.ErrLength && e.Field == field && e.Layer == string(m.Format())
}
