package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
)

// A leaf is one field on the wire.
type leaf struct {
	at           ast.Node // for errors
	path, alias  string
	selector     string // as path, but with the names of embedded fields
	offset, bits int
	goType       string
	basic        basic
	named        *decl // the field's type, if this package declares it
	tags         tags
	spare        bool
	littleEndian bool

	index        int  // in its table
	isMoved      bool // it follows a part of any length
	implied      bool // it is a blank field
	constant     uint64
	marksSamples bool // it has no bits, and stands where the samples do
}

// A basic is what a field's type is made of.
type basic struct {
	encoding string // a satcodec.Encoding, by name
	bits     int
	boolean  bool
}

var basics = map[types.BasicKind]basic{
	types.Bool:    {encoding: "Unsigned", bits: 1, boolean: true},
	types.Uint8:   {encoding: "Unsigned", bits: 8},
	types.Uint16:  {encoding: "Unsigned", bits: 16},
	types.Uint32:  {encoding: "Unsigned", bits: 32},
	types.Uint64:  {encoding: "Unsigned", bits: 64},
	types.Int8:    {encoding: "Signed", bits: 8},
	types.Int16:   {encoding: "Signed", bits: 16},
	types.Int32:   {encoding: "Signed", bits: 32},
	types.Int64:   {encoding: "Signed", bits: 64},
	types.Float32: {encoding: "Float", bits: 32},
	types.Float64: {encoding: "Double", bits: 64},
}

// basicOf reports false for a type that is no flag, and no number of a fixed size.
func basicOf(t types.Type) (basic, bool) {
	underlying, ok := t.Underlying().(*types.Basic)
	if !ok {
		return basic{}, false
	}
	b, ok := basics[underlying.Kind()]
	return b, ok
}

// narrow reads a width in bits, and reports whether the type can have it.
func (b basic) narrow(width string) (bits int, ok bool) {
	bits, err := strconv.Atoi(width)
	return bits, err == nil && bits >= 1 && bits <= b.bits && !b.isFloat()
}

func (b basic) isFloat() bool   { return b.encoding == "Float" || b.encoding == "Double" }
func (b basic) isSigned() bool  { return b.encoding == "Signed" }
func (b basic) isInteger() bool { return !b.boolean && (b.isSigned() || b.encoding == "Unsigned") }

// limits are the least and the most that an integer of so many bits holds.
func (b basic) limits(bits int) (low, high int64) {
	if b.isSigned() {
		return -1 << (bits - 1), 1<<(bits-1) - 1
	}
	return 0, 1<<bits - 1
}

func (l *leaf) isText() bool  { return l.basic.encoding == "Characters" }
func (l *leaf) isBytes() bool { return l.isText() || l.basic.encoding == "Opaque" }
func (l *leaf) isRest() bool  { return l.isText() && l.bits == 0 }
func (l *leaf) end() int      { return l.offset + l.bits }

// isWord reports whether the field is 1, 2, 4 or 8 whole bytes.
func (l *leaf) isWord() bool { return l.offset%8 == 0 && slices.Contains([]int{8, 16, 32, 64}, l.bits) }

// isAwkward reports whether the field is read bit by bit, since no word holds it
// in the right order.
func (l *leaf) isAwkward() bool {
	return !l.isBytes() && !l.isWord() && (l.littleEndian || l.bits > 32)
}

// order names the field's byte order in package binary.
func (l *leaf) order() string {
	if l.littleEndian {
		return "binary.LittleEndian"
	}
	return "binary.BigEndian"
}

func isByteOrder(name string) bool { return name == "little" || name == "big" }

// check refuses tags that do not suit the field, since they would have no effect.
func (l *leaf) check() error {
	calibrated := l.named.giver(equationDirectives...) != nil
	isEnum := l.named.giver("enum") != nil
	switch {
	case l.tags["endian"] != "" && !isByteOrder(l.tags["endian"]):
		return fmt.Errorf("endian is %q: want little or big", l.tags["endian"])
	case l.isBytes() && l.offset%8 != 0:
		return errors.New("it must start on a byte boundary")
	case l.isBytes() && l.tags["bits"]+l.tags["unit"]+l.tags["states"] != "":
		return errors.New("the tags bits, unit and states are for numbers")
	case !l.isBytes() && l.tags["bytes"] != "":
		return errors.New(`the tag bytes is for satcodec.Text, and bytes:"opaque" for an array of bytes`)
	case calibrated && l.tags["unit"] != "":
		return fmt.Errorf("its type %s already gives the unit", l.named.name)
	case l.tags["states"] != "" && (l.basic.isFloat() || isEnum):
		return errors.New("the tag states is for a flag, or an integer that is no enum")
	}
	return nil
}
