package schema

import (
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A stage is how far the compiler has come with a field.
type stage uint8

const (
	untouched stage = iota
	inProgress
	compiled
)

// mostNesting bounds the compiler's own depth, through operands and the instances that they name.
const mostNesting = 5000

// A compiler resolves the names in a tree, and checks the kinds of its values.
type compiler struct {
	uses    map[*Type][]*Field // the fields that hold each type
	parents map[*Type]Class
	sizes   map[*Type]int // in bits, or variable
	scratch machine       // works out constants
	nesting int
	err     error // the first
}

// A context is what an expression can refer to.
type context struct {
	owner    *Type
	key      string // names the expression in an error
	current  Class  // zero where there is no such item
	inRepeat bool
}

func compileTypes(d *Definition, types []*Type) error {
	c := compiler{uses: map[*Type][]*Field{}, parents: map[*Type]Class{}, sizes: map[*Type]int{}}
	c.scratch.reset(d, nil, false)
	for _, t := range types {
		c.declare(t)
	}
	for _, t := range types {
		c.compileOrder(t)
		for _, f := range t.fields {
			c.compileField(f)
		}
	}
	if c.err != nil {
		return c.err
	}
	for _, t := range types {
		findRuns(t.Sequence)
		for _, f := range t.fields {
			markMeasures(f)
			d.addLabelsOf(f)
		}
	}
	return nil
}

func (c *compiler) fail(at Source, kind satcodec.Kind, key, found, want string) {
	if c.err == nil {
		c.err = at.Error(kind, key, found, want)
	}
}

// declare gives each field of a type its slot.
func (c *compiler) declare(t *Type) {
	t.fields = slices.Concat(t.Parameters, t.Sequence, t.Instances)
	t.byName = make(map[string]*Field, len(t.fields))
	for slot, f := range t.fields {
		if t.byName[f.Name] != nil {
			c.fail(f.Source, satcodec.ErrSyntax, t.Name, "two fields called "+fault.Quote(f.Name), "a name for each")
		}
		t.byName[f.Name] = f
		f.owner, f.slot = t, slot
		f.isInstance = slot >= len(t.fields)-len(t.Instances)
		if f.isRead() {
			c.declareContents(f)
		}
	}
}

func (c *compiler) declareContents(f *Field) {
	f.Class = f.itemClass()
	for _, t := range f.Class.Types {
		c.uses[t] = append(c.uses[t], f)
	}
	if f.Repeat != Once {
		f.Class = ListOf(f.Class)
	}
}

// parentOf returns the class of the parents that a type's records can have.
func (c *compiler) parentOf(t *Type) Class {
	class, known := c.parents[t]
	if known {
		return class
	}
	class = RecordOf()
	for _, f := range c.uses[t] {
		if f.Parent == nil {
			class = class.or(RecordOf(f.owner))
		}
	}
	c.parents[t] = class // a field that names its parent may ask for it
	for _, f := range c.uses[t] {
		if f.Parent != nil {
			c.compile(f.Parent, context{owner: f.owner, key: f.Name})
			class = class.or(RecordOf(f.Parent.Class.Types...))
		}
	}
	c.parents[t] = class
	return class
}

func (c *compiler) compileOrder(t *Type) {
	if t.Order == nil {
		return
	}
	in := context{owner: t, key: t.Name}
	c.compile(t.Order.On, in)
	for _, one := range t.Order.Cases {
		c.compileKey(one.Key, t.Order.On, in)
	}
}

func (c *compiler) compileField(f *Field) {
	if f.stage != untouched {
		return
	}
	f.stage = inProgress
	in := context{owner: f.owner, key: f.Name}
	c.expect(f.If, in, Bool)
	c.expect(f.Position, in, Integer)
	c.expect(f.Stream, in, Stream)
	c.expect(f.Count, in, Integer)
	c.expect(f.Parent, in, Record, Bool)
	for _, context := range f.Contexts {
		c.expect(context.When, in, Bool)
	}
	if f.Value != nil {
		c.compileValue(f, in)
	}
	if f.isRead() {
		in.inRepeat = f.Repeat != Once
		c.compileItems(f, in)
	}
	f.enum = f.Class.innermost().Enum
	f.stage = compiled
}

func (c *compiler) compileValue(f *Field, in context) {
	c.compile(f.Value, in)
	f.Class = f.Value.Class
	if f.Enum != nil {
		c.expect(f.Value, in, Integer)
		f.Class = Class{Kind: Integer, Enum: f.Enum}
	}
}

func (c *compiler) compileItems(f *Field, in context) {
	if f.On != nil {
		c.compileChoice(f, in)
	}
	for _, content := range f.contents() {
		c.compileContent(content, f.Source, in)
	}
	in.current = f.itemClass()
	c.expect(f.Last, in, Bool)
	if f.Check != nil {
		c.expect(f.Check.Test, in, Bool)
		isVariable := func(e *Expr) bool { return !e.isConstant() }
		f.Check.isConstant = len(f.Check.oneOf) > 0 && !slices.ContainsFunc(f.Check.oneOf, isVariable)
	}
	f.isSimple = f.Content != nil && f.If == nil && f.Repeat == Once && f.Check == nil
}

func (c *compiler) compileChoice(f *Field, in context) {
	c.expect(f.On, in, Integer, Float, Bool, Text, Bytes)
	f.otherwise = noCase
	f.caseOf = map[int64]int{}
	for i, one := range f.Cases {
		c.compileKey(one.Key, f.On, in)
		switch {
		case one.Key == nil:
			f.otherwise = i
		case !one.Key.isConstant() || !one.Key.literal.isSmall():
			f.caseOf = nil
		case f.caseOf != nil:
			f.caseOf[one.Key.literal.int()] = i
		}
	}
}

func (c *compiler) compileKey(key, on *Expr, in context) {
	if key != nil {
		c.compile(key, in)
		c.expectComparable(on, key, in)
	}
}

func (c *compiler) compileContent(content *Content, at Source, in context) {
	c.expect(content.Size, in, Integer)
	if content.Process != nil {
		for _, argument := range content.Process.Arguments {
			c.expect(argument, in, Integer, Bytes)
		}
	}
	if content.Type == nil {
		return
	}
	parameters := content.Type.Parameters
	if len(content.Arguments) != len(parameters) {
		found := fault.Count(len(content.Arguments), "argument") + " for " + content.Type.Name
		c.fail(at, satcodec.ErrSyntax, in.key, found, strconv.Itoa(len(parameters)))
		return
	}
	for i, argument := range content.Arguments {
		switch kind := parameters[i].Class.Kind; kind {
		case Any:
			c.compile(argument, in)
		case Float:
			c.expect(argument, in, Float, Integer)
		default:
			c.expect(argument, in, kind)
		}
	}
}

// markMeasures marks the fields that a field's size and count follow from.
func markMeasures(f *Field) {
	measures := []*Expr{f.Count}
	for _, content := range f.contents() {
		measures = append(measures, content.Size)
	}
	for _, e := range measures {
		if e == nil || e.isConstant() {
			continue
		}
		inputs, complete := e.inputs()
		if complete && len(inputs) == 1 && inputs[0].Class.mayBe(Integer) {
			inputs[0].isMeasure = true
		}
	}
}

// variable is the size of what has no fixed one.
const variable = -1

// sizeOfType returns the bits of a type's sequence.
func (c *compiler) sizeOfType(t *Type) int {
	bits, known := c.sizes[t]
	if known {
		return bits
	}
	c.sizes[t] = variable // if it holds itself
	for _, f := range t.Sequence {
		size := c.sizeOfField(f)
		if size == variable || bits+size > 8*mostBytes {
			return variable
		}
		if !f.Content.Packed {
			bits = (bits + 7) / 8 * 8
		}
		bits += size
	}
	c.sizes[t] = bits
	return bits
}

func (c *compiler) sizeOfField(f *Field) int {
	if f.Content == nil || f.If != nil {
		return variable
	}
	in := context{owner: f.owner, key: f.Name, inRepeat: true}
	c.expect(f.Count, in, Integer)
	c.expect(f.Content.Size, in, Integer)
	count, isFixed := f.Count.smallConstant()
	if f.Repeat == Once {
		count, isFixed = 1, true
	}
	bits := c.sizeOfContent(f.Content)
	if !isFixed || bits == variable || int64(count)*int64(bits) > 8*mostBytes {
		return variable
	}
	return count * bits
}

func (c *compiler) sizeOfContent(content *Content) int {
	size, isFixed := content.fixedSize()
	switch {
	case content.Bits > 0:
		return content.Bits
	case isFixed:
		return 8 * size
	case content.IsSet():
		return variable
	}
	return c.sizeOfType(content.Type)
}
