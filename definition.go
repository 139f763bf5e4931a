package satcodec

import (
	"math"
	"slices"
)

// A Definition is the part of a [Satellite] that was loaded from a file, as packages layout/ksy
// and layout/xtce do it. Such a satellite differs from one in Go in two ways. Its messages take
// their fields from each frame, so no one message shows them all. And it decodes many frames that
// are not its own, so detection asks for evidence.
type Definition interface {
	// Types lists the types of message. The result is shared between calls: do not modify it.
	Types() []MessageType
	// New returns a message of a type that has no content yet, for JSON to fill. It returns
	// nil for a type that there is not.
	New(typeName string) Message
	// SampleFrames returns frames that between them take each case and meet each condition of the
	// definition. unreached names those for which it found no frame, with their files and lines.
	SampleFrames() (samples []SampleFrame, unreached []string)
	// Evidence returns how many of a frame's bytes agree with constants that the definition
	// demands. It is 0 if any does not, or if they are fewer than [LeastEvidence].
	Evidence(frame []byte) int
}

// LeastEvidence is how many bytes it takes to show that a frame is a [Definition]'s.
const LeastEvidence = 4

// A SampleFrame is a valid frame that was made up.
type SampleFrame struct {
	Frame   []byte
	Variant string // what it has that the samples before it lack
}

// A MessageType says what the messages of one type can give. Its readings have names and units,
// and their values mean nothing.
type MessageType struct {
	Name string
	// Readings are those to expect, in their order. A frame need not give them all.
	Readings []Reading
	// Further are those that few frames give, or that are too many to list. A final * in a name
	// stands for any ending.
	Further []Reading
}

// Types lists the satellite's types of message.
func (s Satellite) Types() (types []MessageType) {
	if s.Definition != nil {
		return s.Definition.Types()
	}
	for _, m := range s.Messages() {
		types = append(types, typeOf(m, s.Occasional))
	}
	return types
}

// typeOf describes a type of which one new message has all the fields.
func typeOf(m Message, occasional []string) MessageType {
	t := MessageType{Name: m.Type()}
	for _, name := range occasional {
		r := Reading{Name: name, Value: math.NaN()}
		if name != "" && name[len(name)-1] == '*' {
			t.Further = append(t.Further, r)
		} else {
			t.Readings = append(t.Readings, r)
		}
	}
	t.Readings = m.AppendReadings(t.Readings)
	for _, f := range m.Fields() {
		isListed := slices.ContainsFunc(t.Readings, func(r Reading) bool { return r.Name == f.Name && r.Sample == f.Sample })
		if !isListed && !f.Spare && f.Encoding != Opaque {
			t.Further = append(t.Further, Reading{Name: f.Name, Alias: f.Alias, Sample: f.Sample, Unit: f.Unit, Value: math.NaN()})
		}
	}
	return t
}

// Editable is implemented by the messages of a [Definition], which have no Go struct.
//
// A path is the name of a reading, or the names of the fields that lead to one, as in
// "eps.cells[2].voltage". Each Set encodes the message again, with any size or count that
// follows from the new value. If the frame would not decode back to the same fields, that is
// an [ErrRange] error, and the message stays as it was.
type Editable interface {
	Message
	// Get returns the reading of a field that this frame has, or an [ErrUnknown] error.
	Get(path string) (Reading, error)
	// SetInt sets a number, or a flag to 0 or 1. A value that the definition computes is set by way
	// of the fields that it comes from, if they can give just that value.
	SetInt(path string, n int64) error
	// SetFloat is SetInt for any number. A field that has an equation gets the count whose value is
	// nearest, where SetInt sets the count itself.
	SetFloat(path string, x float64) error
	// SetText sets a text, or an enumeration by its name.
	SetText(path, text string) error
	// SetBytes sets a field of bytes.
	SetBytes(path string, b []byte) error
	// SetJSON replaces any field, such as a list or a structure, with one as docs/json.md has it.
	SetJSON(path string, text []byte) error
}
