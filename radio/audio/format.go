// Package audio reads and writes recordings: WAV files, SigMF, and streams of raw samples.
//
// Samples are float32 from -1 to 1. Two channels take turns, left or I first.
// Reading is a stream in constant memory, so the source may be a pipe.
package audio

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "audio"

// The limits of a recording's rate, in samples a second.
const (
	MinRate = 8000
	MaxRate = 10_000_000
)

// A SampleType is how one sample is stored. All are little-endian.
type SampleType string

// The types of sample.
const (
	U8  SampleType = "u8" // unsigned, as rtl_sdr writes it
	S8  SampleType = "s8" // signed, as hackrf_transfer writes it. No WAV file has it
	S16 SampleType = "s16"
	S24 SampleType = "s24"
	S32 SampleType = "s32"
	F32 SampleType = "f32"
	F64 SampleType = "f64"
)

// SampleTypes returns all the types of sample.
func SampleTypes() []SampleType { return []SampleType{U8, S8, S16, S24, S32, F32, F64} }

// size returns the bytes in a sample, or 0 for a type that is unknown.
func (t SampleType) size() int {
	switch t {
	case U8, S8:
		return 1
	case S16:
		return 2
	case S24:
		return 3
	case S32, F32:
		return 4
	case F64:
		return 8
	}
	return 0
}

func (t SampleType) isFloat() bool { return t == F32 || t == F64 }

// A Format describes a stream of samples.
type Format struct {
	Rate     int // for each channel
	Channels int // 1 or 2
	Samples  SampleType
}

// Validate returns an error that names the part of the format that is not supported.
func (f Format) Validate() error {
	switch {
	case f.Rate < MinRate || f.Rate > MaxRate:
		return layer.Range("Rate", fault.None, int64(f.Rate), MinRate, MaxRate)
	case f.Channels < 1 || f.Channels > 2:
		return layer.Range("Channels", fault.None, int64(f.Channels), 1, 2)
	case f.Samples.size() == 0:
		return layer.New(satcodec.ErrUnknown, "Samples", fault.None, fault.Quote(f.Samples), fmt.Sprint("one of ", SampleTypes()))
	}
	return nil
}

// SampleSize returns the bytes of one sample, with all its channels.
func (f Format) SampleSize() int { return f.Channels * f.Samples.size() }

// append appends a sample. An integer is rounded, and held within its range.
func (t SampleType) append(b []byte, x float32) []byte {
	switch t {
	case F32:
		return binary.LittleEndian.AppendUint32(b, math.Float32bits(x))
	case F64:
		return binary.LittleEndian.AppendUint64(b, math.Float64bits(float64(x)))
	}
	full := float64(int64(1) << (8*t.size() - 1))
	var n int64
	if !math.IsNaN(float64(x)) {
		n = int64(min(max(math.Round(float64(x)*full), -full), full-1))
	}
	if t == U8 {
		n += 128
	}
	for i := range t.size() {
		b = append(b, byte(n>>(8*i)))
	}
	return b
}
