package schema

import (
	"cmp"
	"slices"
)

// A Class is what is known of a value before there is a frame.
type Class struct {
	Kind  Kind
	Enum  *Enum
	Types []*Type // that a record may have
	Item  *Class  // of a list
}

// RecordOf returns the class of a record that has one of the types.
func RecordOf(types ...*Type) Class { return Class{Kind: Record, Types: types} }

// ListOf returns the class of a list.
func ListOf(item Class) Class { return Class{Kind: List, Item: &item} }

// mayBe reports whether a value of the class may be of one of the kinds.
func (c Class) mayBe(kinds ...Kind) bool { return c.Kind == Any || slices.Contains(kinds, c.Kind) }

func (c Class) isNumeric() bool { return c.Kind == Integer || c.Kind == Float }

// item returns the class of a list's items, or of the bytes of a byte string.
func (c Class) item() Class {
	switch {
	case c.Item != nil:
		return *c.Item
	case c.Kind == Bytes:
		return Class{Kind: Integer}
	}
	return Class{Kind: Any}
}

// innermost returns the class itself, or that of the items in its lists.
func (c Class) innermost() Class {
	for c.Item != nil {
		c = *c.Item
	}
	return c
}

// or returns the class of a value that may have either class. The zero Class adds nothing.
func (c Class) or(other Class) Class {
	if c.Kind == absent {
		return other
	}
	both := Class{Kind: c.Kind, Types: slices.Clip(c.Types), Item: cmp.Or(c.Item, other.Item)}
	for _, t := range other.Types {
		if !slices.Contains(both.Types, t) {
			both.Types = append(both.Types, t)
		}
	}
	if c.Enum == other.Enum {
		both.Enum = c.Enum
	}
	if c.Item != nil && other.Item != nil {
		item := c.Item.or(*other.Item)
		both.Item = &item
	}
	switch {
	case c.Kind == other.Kind:
	case c.isNumeric() && other.isNumeric():
		both.Kind = Float
	default:
		both.Kind = Any
	}
	return both
}

// comparesWith reports whether values of the two classes can be equal.
func (c Class) comparesWith(other Class) bool {
	if c.Kind == Any || other.Kind == Any {
		return true
	}
	if c.mayBe(Integer, Float, Bool) {
		return other.mayBe(Integer, Float, Bool)
	}
	return c.mayBe(Text, Bytes) && c.Kind == other.Kind
}

func (c *Content) class(enum *Enum) Class {
	switch c.Kind {
	case Record:
		return RecordOf(c.Type)
	case Integer:
		return Class{Kind: Integer, Enum: enum}
	}
	return Class{Kind: c.Kind}
}

// itemClass returns the class of a field that is read, or of its items if it repeats.
func (f *Field) itemClass() (class Class) {
	for _, c := range f.contents() {
		class = class.or(c.class(f.Enum))
	}
	return class
}
