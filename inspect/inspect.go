// Package inspect shows the layers of any frame, whichever satellite sent it: KISS,
// AX.25, CSP, space packets and PUS, and CCSDS transfer frames and CLTUs.
//
// Any four bytes parse as a CSP header. So each layer says whether a checksum or a
// strict structure proves it, or whether the bytes merely fit.
package inspect

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
)

// A Layer is one header, with the trailer that belongs to it.
type Layer struct {
	Name string `json:"name"` // such as "AX.25"; the last layer is "Data"
	// Proven says that chance would give the layer less than once in 100,000 frames.
	Proven bool `json:"proven"`
	// Evidence says what proves the layer, or what is in doubt.
	Evidence string  `json:"evidence,omitempty"`
	Fields   []Field `json:"fields"`

	summary, sender string
	data            []byte
}

// A Field is a part of a layer, spelt safely for a terminal.
type Field struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Field returns the value of a field, or "".
func (l *Layer) Field(name string) string {
	for _, f := range l.Fields {
		if f.Name == name {
			return f.Value
		}
	}
	return ""
}

func (l *Layer) add(name, value string) {
	const usualFields = 8
	if l.Fields == nil {
		l.Fields = make([]Field, 0, usualFields)
	}
	l.Fields = append(l.Fields, Field{name, value})
}

func decimal[N ~uint8 | ~uint16 | ~uint32 | ~int](n N) string { return strconv.FormatInt(int64(n), 10) }

// Layers are the layers of a frame, from the outside in.
type Layers []Layer

// Frame returns the layers of a frame. What no layer explains comes last, as Data.
func Frame(b []byte) Layers { return readKISS(b).spellData() }

// Sender returns who sent a frame, safe for a terminal: a call sign, "CSP node 5" or
// "spacecraft 758". It is "" if no layer says. proven is true if any of the frame's layers is.
func Sender(b []byte) (name string, proven bool) {
	layers := readKISS(b)
	for _, l := range layers {
		if l.sender != "" {
			return l.sender, layers.Proven()
		}
	}
	return "", false
}

// Proven reports whether any layer is proven.
func (layers Layers) Proven() bool {
	return slices.ContainsFunc(layers, func(l Layer) bool { return l.Proven })
}

// Summary says in a few words what the frame seems to be. It is empty if no layer fits.
func (layers Layers) Summary() string {
	var parts []string
	for _, l := range layers {
		switch {
		case l.summary == "":
		case l.Proven:
			parts = append(parts, l.summary)
		default:
			parts = append(parts, "perhaps "+l.summary)
		}
	}
	return strings.Join(parts, ", then ")
}

// String gives each layer with its evidence, and its fields on the lines below.
func (layers Layers) String() string {
	var b strings.Builder
	for _, l := range layers {
		b.WriteString(l.Name)
		if l.Proven {
			b.WriteString(": proven by " + l.Evidence)
		} else if l.Evidence != "" {
			b.WriteString(": only fits; " + l.Evidence)
		}
		b.WriteByte('\n')
		for _, f := range l.Fields {
			fmt.Fprintf(&b, "  %-17s %s\n", f.Name, f.Value)
		}
	}
	return b.String()
}

// readData gives bytes that no layer explains. They have no fields until [Layers.spellData].
func readData(b []byte) Layers {
	if len(b) == 0 {
		return nil
	}
	return Layers{{Name: "Data", data: b}}
}

// spellData gives the data as hex and as escaped text, which takes longer than finding the layers.
func (layers Layers) spellData() Layers {
	for i := range layers {
		if l := &layers[i]; l.data != nil {
			l.add("size", decimal(len(l.data)))
			l.add("hex", hex.EncodeToString(l.data))
			l.add("text", satcodec.Text(l.data).String())
			l.data = nil
		}
	}
	return layers
}

func around(outer Layer, inner Layers) Layers { return append(Layers{outer}, inner...) }
