// Package codectest finds the faults in other people's decoders.
//
// A [Suite] gives reference encodings: valid frames with known values, and
// damaged ones with a known verdict. [TestDecoder] runs a Go function over them,
// as fstest.TestFS does a file system, and a [Checker] does so with options, or
// for a program in any language. [Seed], [Repair], [Mutate] and [TestFrame]
// serve fuzz targets, and package codectest/gen has generators for rapid.
// docs/testing-a-decoder.md is the guide.
package codectest

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/readingjson"
)

const layer fault.Layer = "codectest"

// The versions of the set of vectors. A format and a seed give the same vectors
// of a version on every platform, and in every later release.
const (
	// Version is what a [Suite] gives unless it asks for another.
	Version = 1
	// LatestVersion finds the most faults. Version 2 has more frames to refuse in
	// the layers ax25, kiss and pus.
	LatestVersion = 2
)

// A Verdict is what a decoder must do with a frame.
type Verdict string

// The verdicts.
const (
	Accept Verdict = "accept"
	Reject Verdict = "reject"
	Either Verdict = "either" // but if it accepts, the values must be right
)

// A Case is what a vector tries.
type Case string

// The cases of valid frames.
const (
	Realistic    Case = "realistic"
	Minimum      Case = "minimum"
	Maximum      Case = "maximum"
	MinusOne     Case = "minus one"
	SignBoundary Case = "sign boundary"
	OneField     Case = "one field"  // is set, which exposes swaps and offsets
	NonFinite    Case = "non-finite" // NaN and the infinities
	Random       Case = "random"
)

// The cases of damage.
const (
	Truncation    Case = "truncation"
	WrongLength   Case = "wrong length"
	WrongChecksum Case = "wrong checksum"
	Leftover      Case = "bytes left over"
	Malformed     Case = "malformed"
	Inverted      Case = "inverted"
	Correctable   Case = "correctable"
	Uncorrectable Case = "uncorrectable"
	WrongVersion  Case = "wrong version"
	MissingHeader Case = "missing header"
)

// A Vector is one reference encoding. It marshals to and from the JSON that
// docs/testing-a-decoder.md describes.
type Vector struct {
	Version int
	Format  satcodec.Format
	Seed    uint64
	Index   int // in its suite, from 0

	Type    string // of the message, before any damage
	Variant string // where the type comes in several forms
	Case    Case
	Verdict Verdict
	Reason  string

	// Data is the frame. For a link, it is the channel bits, packed most
	// significant first.
	Data []byte
	// Readings are the values to expect, unless the verdict is Reject. A layer's
	// payload is among them, as a Text of hex.
	Readings []satcodec.Reading
	// Absent has the keys of the readings that others of its type have, and this
	// frame must not give.
	Absent []string
}

// MarshalJSON returns the vector as one object, with no line break.
func (v Vector) MarshalJSON() ([]byte, error) {
	b := fmt.Appendf(nil, `{"version":%d`, v.Version)
	addKey := func(key string) { b = fmt.Appendf(b, ",%q:", key) }
	addText := func(key, value string) {
		addKey(key)
		b = lossless.AppendString(b, value)
	}
	addText("format", string(v.Format))
	addText("seed", strconv.FormatUint(v.Seed, 10))
	addKey("index")
	b = strconv.AppendInt(b, int64(v.Index), 10)
	addText("type", v.Type)
	if v.Variant != "" {
		addText("variant", v.Variant)
	}
	addText("case", string(v.Case))
	addText("verdict", string(v.Verdict))
	addText("reason", v.Reason)
	addKey("hex")
	b = lossless.AppendHex(b, v.Data)
	if len(v.Absent) > 0 {
		addKey("absent")
		b = lossless.Append(b, v.Absent)
	}
	addKey("readings")
	b = readingjson.Append(b, v.Readings, true)
	return append(b, '}'), nil
}

// UnmarshalJSON reads what MarshalJSON writes, in this version or an earlier one.
func (v *Vector) UnmarshalJSON(data []byte) error {
	type plain Vector // without this method
	var line struct {
		plain
		Seed     uint64 `json:",string"`
		Hex      string
		Readings json.RawMessage
	}
	err := json.Unmarshal(data, &line)
	if err != nil {
		return badVector(err)
	}
	if line.Version < 1 || line.Version > LatestVersion {
		want := "a vector of version 1 to " + strconv.Itoa(LatestVersion)
		return layer.New(satcodec.ErrUnknown, "version", fault.None, strconv.Itoa(line.Version), want)
	}
	*v = Vector(line.plain)
	v.Seed = line.Seed
	v.Data, err = hex.DecodeString(line.Hex)
	if err != nil {
		return badVector(err)
	}
	v.Readings, err = readingjson.Parse(line.Readings)
	if err != nil {
		return badVector(err)
	}
	return nil
}

func badVector(err error) error {
	return layer.Syntax("vector", fault.None, satcodec.Text(err.Error()).String(), "an object as MarshalJSON writes it")
}
