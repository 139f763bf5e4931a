package schema

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Tree is what a loader makes of its files.
type Tree struct {
	// Name is the satellite's. Characters that a format cannot have become underscores.
	Name string
	// Top is the type of a frame. Types has all types, that one included.
	Top   *Type
	Types []*Type
	// Namings, if there are any, are the readings. Otherwise each leaf and each computed value
	// is one, under its path.
	Namings []Naming
}

// A Definition is a tree that is ready to run. It is safe for concurrent use.
type Definition struct {
	format    satcodec.Format
	layer     fault.Layer
	root      *Content
	typeNames []string

	labels      []label
	named       []*namedReading // nil if the tree names none
	groups      []group
	sharedNames int
	unresolved  []Naming
	faulty      *Type // the first that no frame can have

	screen   screen
	machines sync.Pool
	catalog  func() []satcodec.MessageType
	sampler  func() *sampler
}

// Compile resolves and checks a tree, which then belongs to the definition.
func Compile(tree Tree) (*Definition, error) {
	name := strings.Map(formatCharacter, tree.Name)
	d := &Definition{format: satcodec.Format(name), layer: fault.Layer(name)}
	d.root = &Content{Name: tree.Top.Name, Kind: Record, Type: tree.Top}
	if i := slices.IndexFunc(tree.Types, func(t *Type) bool { return t.Fault != nil }); i >= 0 {
		d.faulty = tree.Types[i]
	}
	if len(tree.Top.Parameters) > 0 {
		return nil, tree.Top.Source.Error(satcodec.ErrSyntax, tree.Top.Name, "parameters", "none on the type of a whole frame")
	}
	if err := compileTypes(d, tree.Types); err != nil {
		return nil, err
	}
	if len(tree.Namings) > 0 {
		d.compileNamings(tree.Namings)
	}
	d.typeNames = d.listTypeNames()
	d.screen = screenOf(tree)
	d.machines.New = func() any { return new(machine) }
	d.catalog = sync.OnceValue(d.listTypes)
	d.sampler = sync.OnceValue(d.makeSamples)
	return d, nil
}

func formatCharacter(r rune) rune {
	if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
		return r
	}
	return '_'
}

// Satellite returns the definition as the rest of the library takes it.
func (d *Definition) Satellite() satcodec.Satellite {
	return satcodec.Satellite{
		Format:     d.format,
		Definition: d,
		Repeats:    true, // nothing says that its frames have a counter
		Messages:   d.messages,
		Decode:     d.decode,
		Resembles:  d.accepts,
		Seal:       d.seal,
	}
}

// Unresolved returns the namings whose paths lead to no value in any frame.
func (d *Definition) Unresolved() []Naming { return d.unresolved }

// Types implements [satcodec.Definition].
func (d *Definition) Types() []satcodec.MessageType { return d.catalog() }

// New implements [satcodec.Definition].
func (d *Definition) New(typeName string) satcodec.Message {
	if !slices.Contains(d.typeNames, typeName) {
		return nil
	}
	return &Message{definition: d, typeName: typeName}
}

func (d *Definition) borrow() *machine { return d.machines.Get().(*machine) }

func (d *Definition) decode(frame []byte) (satcodec.Message, error) {
	message := &Message{definition: d}
	if err := message.UnmarshalBinary(frame); err != nil {
		return nil, err
	}
	return message, nil
}

func (d *Definition) accepts(frame []byte) bool {
	m := d.borrow()
	defer d.machines.Put(m)
	m.decode(d, frame, false)
	return !m.failed
}

// claim makes an error the satellite's, if it has no layer yet.
func (d *Definition) claim(err error) error {
	if e := fault.As(err); e != nil && (e.Layer == "" || e.Layer == "json") {
		e.Layer = string(d.layer)
	}
	return err
}
