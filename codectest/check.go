package codectest

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/satcodec/satcodec"
)

// A Decoder is a decoder under test. It returns what it read from a frame, or an
// error if it refuses the frame.
//
// A value's name is a reading's key or the data sheet's name, in any case and
// with any punctuation: Gyro.X, gyro_x and P_OBC_GYRO_X are one field.
type Decoder func(frame []byte) (Values, error)

// TestDecoder runs a decoder over the format's vectors, and survives its panics.
// It returns nil if something was compared and all of it agreed, and else a
// [*Report].
func TestDecoder(format satcodec.Format, decode Decoder) error {
	return Checker{Suite: Suite{Format: format}}.Test(decode)
}

// Test is [TestDecoder] with the checker's options.
func (c Checker) Test(decode Decoder) error {
	report, err := c.Run(decode)
	if err != nil {
		return err
	}
	return report.Err()
}

// TestFrame compares a decoder with this library on any bytes, as a fuzz target
// does. It returns a [*Report] if the decoder panics, gives a wrong value, or
// refuses a frame that it must accept, or accepts one that the library refuses.
func TestFrame(format satcodec.Format, frame []byte, decode Decoder) error {
	return Checker{Suite: Suite{Format: format}}.TestFrame(frame, decode)
}

// TestFrame is the function [TestFrame] with the checker's options.
func (c Checker) TestFrame(frame []byte, decode Decoder) error {
	s, err := c.Suite.subject()
	if err != nil {
		return err
	}
	vectors := slices.Values([]*Vector{s.vectorOf(frame)})
	report := newTrial(c, s).run(vectors, decode)
	if len(report.Faults) > 0 {
		return report
	}
	return nil
}

// vectorOf judges any bytes by what this library makes of them.
func (s *subject) vectorOf(frame []byte) *Vector {
	content, v, err := s.read("", frame)
	if err != nil {
		return &Vector{Format: s.format, Case: Malformed, Verdict: Reject, Reason: err.Error(), Data: frame}
	}
	v.findImplausible(content)
	verdict := Accept
	// A link's frame may have needed more correction than a decoder owes.
	if v.doubt != "" || !bytes.Equal(s.seal(content), frame) {
		verdict = Either
	}
	return &Vector{
		Format:   s.format,
		Type:     v.typeName,
		Case:     Random,
		Verdict:  verdict,
		Reason:   "a sound frame",
		Data:     frame,
		Readings: v.readings,
	}
}

// A Checker tests a decoder with options.
type Checker struct {
	Suite Suite
	// Names maps the decoder's names, in any case, to ours or the data sheet's.
	// One that maps to "" is ignored. With a type before it, as in "EPS:temp", a name
	// is mapped in that type only.
	Names   map[string]string
	Compare Comparison
	// Tolerance is how far a number may be off, as a fraction of the right one or
	// of 1, whichever is more. If it is zero, counts must be exact and other
	// numbers within 0.00001.
	Tolerance float64
	// Strict fails a decoder that never reports some field.
	Strict bool
	// Suggest finds, from the values, which field each of the decoder's names stands for.
	Suggest bool
}

// Run runs a Go decoder over the suite, and over a frame of no bytes. A panic is
// a fault; a decoder that never returns cannot be stopped. The error is about
// the checker's own settings.
func (c Checker) Run(decode Decoder) (*Report, error) {
	t, vectors, err := c.start()
	if err != nil {
		return nil, err
	}
	empty := &Vector{Format: t.subject.format, Case: Truncation, Verdict: Reject, Reason: "no bytes at all", Data: []byte{}}
	t.observe(empty, call(decode, empty.Data))
	return t.run(vectors, decode), nil
}

func (c Checker) start() (*trial, iter.Seq[*Vector], error) {
	if c.Tolerance < 0 || math.IsNaN(c.Tolerance) {
		return nil, nil, layer.Unfit("Tolerance", satcodec.NoOffset, fmt.Sprint(c.Tolerance), "0 or more")
	}
	if c.Compare > Raw {
		return nil, nil, layer.Range("Compare", satcodec.NoOffset, int64(c.Compare), 0, int64(Raw))
	}
	vectors, err := c.Suite.Vectors()
	if err != nil {
		return nil, nil, err
	}
	s := ignoreError(c.Suite.subject()) // Vectors would have failed
	return newTrial(c, s), vectors, nil
}

// An answer is what a decoder did with a frame.
type answer struct {
	values  Values
	refused bool
	failure Cause // if it did neither
	detail  string
}

func (t *trial) run(vectors iter.Seq[*Vector], decode Decoder) *Report {
	for v := range vectors {
		t.observe(v, call(decode, v.Data))
	}
	return t.finish()
}

func call(decode Decoder, frame []byte) (a answer) {
	defer func() {
		if reason := recover(); reason != nil {
			a = answer{failure: Panics, detail: fmt.Sprint(reason)}
		}
	}()
	// A copy with no room to spare, so that reading past its end panics.
	values, err := decode(slices.Clip(bytes.Clone(frame)))
	if err != nil {
		return answer{refused: true, detail: err.Error()}
	}
	return answer{values: values}
}
