package codectest

import (
	"cmp"
	"encoding/hex"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

// A view is what some content says.
type view struct {
	typeName   string
	fields     []satcodec.Field
	readings   []satcodec.Reading
	doubt      string // why a decoder may refuse it, if it may
	firstDoubt string // a doubt that goes before any other
	refusal    string // why the content is no frame, if it is none
	// usual has the counts that some fields keep while others are tried, by their names.
	usual map[string]counts
}

// counts is a range of them, with both ends.
type counts struct{ low, high int64 }

// spareBitsSet is a doubt that several layers have.
const spareBitsSet = "its spare bits are set"

func viewOf(m satcodec.Message) view {
	v := view{typeName: m.Type(), fields: m.Fields(), readings: m.AppendReadings(nil)}
	if strings.HasPrefix(v.typeName, "Unknown") || v.typeName == "Debug" {
		v.doubt = "the data sheet does not define its content"
	}
	return v
}

// findImplausible casts doubt on a state with no name.
func (v *view) findImplausible(content []byte) {
	for i := range v.fields {
		f := &v.fields[i]
		if f.States != nil && f.Reading(layout.Get(content, f)).Text == "" {
			v.doubt = "the data sheet gives that " + f.Name + " no meaning"
		}
	}
	v.doubt = cmp.Or(v.firstDoubt, v.doubt)
}

// A viewBuilder builds the view of a layer, from one field to the next. The fields
// are named as in the layer's Go struct.
type viewBuilder struct {
	view
	content []byte
	at      int // in bits
}

func newViewBuilder(typeName string, content []byte) *viewBuilder {
	return &viewBuilder{view: view{typeName: typeName}, content: content}
}

func (b *viewBuilder) skip(bits int) { b.at += bits }

// number adds a field that the vectors vary, and its reading.
func (b *viewBuilder) number(name string, bits int) {
	b.fields = append(b.fields, b.nextField(name, bits))
	b.fixed(name, bits)
}

// usually adds a number that stays within a range, except when it alone is tried.
func (b *viewBuilder) usually(name string, bits int, low, high int64) {
	if b.usual == nil {
		b.usual = map[string]counts{}
	}
	b.usual[name] = counts{low: low, high: high}
	b.number(name, bits)
}

// fixed adds only the reading, of a number that decides the frame's structure.
func (b *viewBuilder) fixed(name string, bits int) {
	f := b.nextField(name, bits)
	b.readings = append(b.readings, f.Reading(layout.Get(b.content, &f)))
	b.skip(bits)
}

func (b *viewBuilder) nextField(name string, bits int) satcodec.Field {
	return satcodec.Field{Name: name, Offset: b.at, Bits: bits, Encoding: satcodec.Unsigned}
}

// text adds a reading, and takes no bits.
func (b *viewBuilder) text(name, text string) {
	b.readings = append(b.readings, layout.Blank(&satcodec.Field{Name: name}, text))
}

// bytes adds a reading in hex, and takes no bits.
func (b *viewBuilder) bytes(name string, value []byte) { b.text(name, hex.EncodeToString(value)) }

// payload adds a field of size bytes.
func (b *viewBuilder) payload(name string, size int) {
	f := satcodec.Field{Name: name, Offset: b.at, Bits: 8 * size, Encoding: satcodec.Opaque}
	b.fields = append(b.fields, f)
	b.bytes(name, bytesOf(b.content, &f))
	b.skip(f.Bits)
}
