// Package schema is the engine behind the satellites that are loaded from files. A loader
// builds a tree of types and fields, [Compile] resolves its names, and one interpreter runs
// it in both directions.
//
// Decoding is a plain walk of the tree (decode.go), which keeps its values in numbered slots.
// For anything else, the same walk also records the frame as a tree of nodes (node.go), which
// holds every bit. Writing such a tree needs no expression (write.go). So encoding writes the
// nodes, decodes the bytes again, and compares (settle.go). Where a size, a count or a choice
// differs, it runs that expression backwards (solve.go) and tries again, or else refuses.
// Reference frames and the repair of a fuzzer's input come from the same loop.
package schema

import (
	"cmp"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Source is a place in a definition.
type Source struct {
	File string
	Line int
}

func (s Source) String() string {
	if s.Line == 0 {
		return fault.Path(s.File)
	}
	return fault.Path(s.File) + ":" + strconv.Itoa(s.Line)
}

// Error returns the error for a fault of the definition at this place.
func (s Source) Error(kind satcodec.Kind, key, found, want string) error {
	return fault.Layer(s.String()).New(kind, key, fault.None, found, want)
}

// A Type is the layout of a record.
type Type struct {
	Name   string
	Source Source
	// Top is the outermost type of the same file, which expressions call the root.
	Top *Type

	Parameters []*Field // given by the field that holds the record
	Sequence   []*Field // read in order
	Instances  []*Field // computed, or read from a position, when they are asked for

	// Order, if set, chooses the byte order of the numbers whose order is [Chosen], here and
	// in the records below.
	Order *OrderChoice

	// Fault, if set, is why no frame can have a record of the type.
	Fault *satcodec.Error
	// Abstract says that a message cannot be of the type, since its last field must make a choice.
	// It describes a frame for which no case fits.
	Abstract func(frame []byte) (found string)

	fields []*Field // by slot
	byName map[string]*Field
}

// An OrderChoice is a byte order that depends on the frame.
type OrderChoice struct {
	On    *Expr
	Cases []OrderCase
}

// An OrderCase is one case of an [OrderChoice]. A nil Key takes any value.
type OrderCase struct {
	Key   *Expr
	Order Order
}

// An Order is the order of a number's bytes, or of a packed number's bits.
type Order uint8

// The orders.
const (
	BigEndian Order = iota
	LittleEndian
	Chosen
)

// A Repeat says how often a field occurs.
type Repeat uint8

// The kinds of repeat.
const (
	Once    Repeat = iota
	Counted        // Field.Count times
	ToEnd          // to the end of the stream
	Until          // up to the first item for which Field.Last is true
)

// A Field is one member of a [Type].
type Field struct {
	Name   string
	Source Source
	Unit   satcodec.Unit
	Enum   *Enum
	// Unnamed says that the loader made the name up, so the field gives no reading.
	Unnamed bool
	// Title, if set, takes the place of Name in readings. A Flat field adds nothing to the names of
	// the readings within it. Those that then occur again are numbered as samples: all within a flat
	// list, and those of a field that Recurs.
	Title        string
	Flat, Recurs bool

	// Meaning is that of the field's value, unless the first of Contexts that holds gives another.
	Meaning  *Meaning
	Contexts []Context

	If       *Expr
	Value    *Expr // of a computed instance
	Position *Expr // of an instance that is read, in bytes
	AtBit    int   // that it starts at, within that byte
	Stream   *Expr // that it is read from, if not the record's own
	Class    Class // a loader states it for a parameter only

	Repeat Repeat
	Count  *Expr
	Last   *Expr

	// A field has either Content, or a choice among Cases by the value of On.
	Content *Content
	On      *Expr
	Cases   []Case

	Check *Check
	// Parent, if set, takes the place of the record that holds the field, as the parent
	// of the records in it.
	Parent *Expr

	owner      *Type
	slot       int
	isInstance bool
	isSimple   bool    // it is always there, once, with no choice and no check
	isMeasure  bool    // a size or a count follows from it alone
	run        *run    // that starts with it
	itemLabels []int32 // of its items, if it is a short list of a fixed length
	label      int32   // of its reading, where the definition names none
	stage      stage
	caseOf     map[int64]int // if all keys are constant numbers
	otherwise  int           // the case with no key, or noCase
	enum       *Enum         // of its value, which may come from another field
}

// A Case is one content that a field may have. A nil Key takes any value that no other does.
type Case struct {
	Key     *Expr
	Content *Content
	Source  Source
	// Evidence is how many of the frame's bits its key compares with constants.
	Evidence int
}

const noCase = -1

// A Content is what lies on the wire for a field, or for each of its items.
type Content struct {
	// Name tells the cases of a choice apart. For a record, it is the type's name.
	Name string
	Kind Kind

	// Bits is the width of a number or a flag. A packed field of over 64 bits is of the kind Bytes.
	Bits   int
	Signed bool
	Order  Order
	Packed bool // it need not start on a byte
	// Strict refuses a frame in which a field that is not packed does not start on a byte. Otherwise
	// the bits up to the next are skipped.
	Strict bool

	Charset *Charset

	Type      *Type
	Arguments []*Expr

	// Text and bytes lie in a part of the stream. So does a record that has an extent, and the
	// part is then its stream.
	Extent
	Process *Process
}

// An Extent says where a part ends.
type Extent struct {
	Size   *Expr // in bytes
	InBits bool  // a size that is no constant is in bits, and must come to whole bytes
	Most   int   // if not 0, the bytes that the part may take
	ToEnd  bool

	// A Terminator ends the part. Within a size, it ends only the content.
	Terminator      []byte
	KeepsTerminator bool // as the end of the content
	StopsBefore     bool // the terminator is left for the next field
	MayBeOpen       bool // the end of the stream will do in place of the terminator

	Padded  bool // the content is followed by any number of the byte Padding
	Padding byte
}

// IsSet reports whether the extent has an end.
func (e *Extent) IsSet() bool { return e.isBounded() || e.Terminator != nil }

func (e *Extent) isBounded() bool { return e.Size != nil || e.ToEnd }

func (e *Extent) fixedSize() (int, bool) { return e.Size.smallConstant() }

// An Enum names some values of an integer.
type Enum struct {
	States []satcodec.State

	names map[int64]string
}

// NewEnum returns an enum of the states. If two have one value, the last holds.
func NewEnum(states []satcodec.State) *Enum {
	e := &Enum{States: states, names: make(map[int64]string, len(states))}
	for _, s := range states {
		e.names[s.Raw] = s.Name
	}
	return e
}

// Value returns the value of a name.
func (e *Enum) Value(name string) (raw int64, found bool) {
	for _, s := range e.States {
		if s.Name == name {
			return s.Raw, true
		}
	}
	return 0, false
}

// contents returns each content that the field may have.
func (f *Field) contents() []*Content {
	if f.Content != nil {
		return []*Content{f.Content}
	}
	all := make([]*Content, len(f.Cases))
	for i, c := range f.Cases {
		all[i] = c.Content
	}
	return all
}

// caseNamed returns the first case whose content has a name, or noCase.
func (f *Field) caseNamed(name string) int {
	for i, c := range f.Cases {
		if c.Content.Name == name {
			return i
		}
	}
	return noCase
}

// isOnWire reports whether the field is one of its type's sequence.
func (f *Field) isOnWire() bool { return !f.isInstance && f.isRead() }

func (f *Field) title() string { return cmp.Or(f.Title, f.Name) }

func (f *Field) isRead() bool { return f.Content != nil || f.On != nil }
