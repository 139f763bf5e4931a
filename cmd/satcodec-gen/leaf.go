package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// A leaf is one field on the wire.
type leaf struct {
	path, alias  string
	offset, bits int
	goType       string
	basic        basic
	named        *decl // the field's type, if it has directives
	tags         tags
	spare        bool
	littleEndian bool
}

// A basic is what a field's type is made of.
type basic struct {
	encoding string // a satcodec.Encoding, by name
	bits     int
	boolean  bool
}

func basicOf(name string) (basic, bool) {
	switch name {
	case "bool":
		return basic{"Unsigned", 1, true}, true
	case "byte":
		return basic{encoding: "Unsigned", bits: 8}, true
	case "float32":
		return basic{encoding: "Float", bits: 32}, true
	case "float64":
		return basic{encoding: "Double", bits: 64}, true
	case "uint8", "uint16", "uint32", "uint64":
		bits, _ := strconv.Atoi(name[len("uint"):])
		return basic{encoding: "Unsigned", bits: bits}, true
	case "int8", "int16", "int32", "int64":
		bits, _ := strconv.Atoi(name[len("int"):])
		return basic{encoding: "Signed", bits: bits}, true
	}
	return basic{}, false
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

// check refuses tags that do not suit the field, since they would have no effect.
func (l *leaf) check() error {
	calibrated := l.named != nil && slices.ContainsFunc(equationDirectives, l.named.has)
	switch {
	case l.isBytes() && l.offset%8 != 0:
		return errors.New("it must start on a byte boundary")
	case l.isBytes() && l.tags["bits"]+l.tags["unit"]+l.tags["states"] != "":
		return errors.New("the tags bits, unit and states are for numbers")
	case !l.isBytes() && l.tags["bytes"] != "":
		return errors.New(`the tag bytes is for satcodec.Text, and bytes:"opaque" for an array of bytes`)
	case calibrated && l.tags["unit"] != "":
		return fmt.Errorf("its type %s already gives the unit", l.named.name)
	case l.tags["states"] != "" && (l.basic.isFloat() || l.named != nil && l.named.has("enum")):
		return errors.New("the tag states is for a flag, or an integer that is no enum")
	}
	return nil
}
