package codectest

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/layout"
)

// Seed adds a vector of each type, variant and case to a fuzz target whose one
// argument is a []byte.
func Seed(f *testing.F, format satcodec.Format) {
	f.Helper()
	Suite{Format: format}.AddSeeds(f)
}

// AddSeeds is the function [Seed] for the suite.
func (s Suite) AddSeeds(f *testing.F) {
	f.Helper()
	vectors, err := s.Vectors()
	if err != nil {
		f.Fatal(err)
	}
	type group struct {
		typeName, variant string
		kind              Case
	}
	added := map[group]bool{}
	for v := range vectors {
		key := group{typeName: v.Type, variant: v.Variant, kind: v.Case}
		if !added[key] {
			added[key] = true
			f.Add(v.Data)
		}
	}
}

// Repair returns a copy of any bytes with the format's size, length fields and
// checksums put right, so that a fuzzer's input gets past them. For KISS and the
// links, bytes that hold no frame become the content of one.
func Repair(format satcodec.Format, frame []byte) ([]byte, error) {
	return Suite{Format: format}.Repair(frame)
}

// Repair is the function [Repair] for the suite's format, satellite or link.
func (s Suite) Repair(frame []byte) ([]byte, error) {
	subject, err := s.subject()
	if err != nil {
		return nil, err
	}
	if subject.repair != nil {
		return subject.repair(bytes.Clone(frame)), nil
	}
	if subject.open != nil {
		if content, err := subject.open(frame); err == nil {
			frame = content
		}
	}
	return subject.seal(bytes.Clone(frame)), nil
}

// Mutate returns a copy of a valid frame with one field changed, and its
// checksums repaired. The seed chooses the field, and a value that is a boundary
// half of the time. A frame with no field comes back as it is.
func Mutate(format satcodec.Format, frame []byte, seed uint64) ([]byte, error) {
	return Suite{Format: format}.Mutate(frame, seed)
}

// Mutate is the function [Mutate] for the suite's format, satellite or link.
func (s Suite) Mutate(frame []byte, seed uint64) ([]byte, error) {
	return s.change(frame, func(of *subject, content []byte, fields []satcodec.Field) error {
		fields = slices.DeleteFunc(fields, func(f satcodec.Field) bool { return f.Bits == 0 })
		if len(fields) == 0 {
			return nil
		}
		r := random(seed)
		before := bytes.Clone(content)
		for range mostMutations {
			mutateField(&r, content, oneOf(&r, fields))
			if of.fit == nil || !bytes.Equal(of.fit(content), before) {
				break
			}
		}
		return nil
	})
}

// mostMutations bounds the tries on a link that undoes some changes, such as one to a length byte.
const mostMutations = 64

// mutateField gives another value to a number, or to one byte of a text or a payload.
func mutateField(r *random, content []byte, f satcodec.Field) {
	if !isNumber(&f) {
		f.Offset += 8 * r.below(f.Bits/8)
		f.Bits = 8
	}
	before := layout.Get(content, &f)
	for layout.Get(content, &f) == before {
		anyValue := r.next()
		boundaryValue := oneOf(r, boundaries(&f)).bits
		layout.Put(content, &f, oneOf(r, []uint64{anyValue, boundaryValue}))
	}
}

// SetField returns a copy of a valid frame in which the numeric field of a key
// holds raw, a count or a float, and whose checksums are repaired.
func SetField(format satcodec.Format, frame []byte, key string, raw float64) ([]byte, error) {
	return Suite{Format: format}.SetField(frame, key, raw)
}

// SetField is the function [SetField] for the suite's format, satellite or link.
func (s Suite) SetField(frame []byte, key string, raw float64) ([]byte, error) {
	return s.change(frame, func(_ *subject, content []byte, fields []satcodec.Field) error {
		i := slices.IndexFunc(fields, func(f satcodec.Field) bool { return f.Key() == key && isNumber(&f) })
		if i < 0 {
			return layer.New(satcodec.ErrUnknown, "key", fault.None, fault.Quote(key), "that of one of the frame's numeric fields")
		}
		bits, err := bitsOf(&fields[i], raw)
		if err != nil {
			return err
		}
		layout.Put(content, &fields[i], bits)
		return nil
	})
}

// bitsOf returns the bits with which a field holds raw, or an error if it cannot.
func bitsOf(f *satcodec.Field, raw float64) (uint64, error) {
	switch f.Encoding {
	case satcodec.Double:
		return math.Float64bits(raw), nil
	case satcodec.Float:
		if math.Abs(raw) > math.MaxFloat32 && !math.IsInf(raw, 0) {
			return 0, layer.Unfit(f.Key(), f.Offset/8, fmt.Sprint(raw), "a 32-bit float")
		}
		return uint64(math.Float32bits(float32(raw))), nil
	}
	low, high := limits(f)
	isWhole := raw == math.Trunc(raw)
	// As a float, a high of 63 bits rounds up to the first count that does not fit.
	inRange := raw >= float64(low) && raw < float64(high)+1
	if !isWhole || !inRange {
		want := fmt.Sprintf("a whole number from %d to %d", low, high)
		return 0, layer.Unfit(f.Key(), f.Offset/8, fmt.Sprint(raw), want)
	}
	return uint64(int64(raw)), nil
}

func (s Suite) change(frame []byte, edit func(of *subject, content []byte, fields []satcodec.Field) error) ([]byte, error) {
	subject, err := s.subject()
	if err != nil {
		return nil, err
	}
	content, v, err := subject.read("", frame)
	if err != nil {
		return nil, err
	}
	if err := edit(subject, content, v.fields); err != nil {
		return nil, err
	}
	return subject.seal(content), nil
}
