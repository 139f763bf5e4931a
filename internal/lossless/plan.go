// Package lossless writes messages as JSON and reads them back, bit for bit.
//
// Structs are objects under their exported Go names, and an embedded field that
// another one hides has its whole selector, such as "Common.Temperature". A 64-bit count beyond
// ±2⁵³ is a decimal string; a float that is not finite is "+Inf", "-Inf" or
// "NaN:" and its bits in hex; bytes are a string of hex; a satcodec.Text is a
// string, or {"hex":…} if it is not UTF-8; and an interface is an object whose
// one key is the name of the type inside. A field tagged json:",omitempty" is
// left out when it is zero. A state is written as its number, and read from
// that or from its name.
package lossless

import (
	"encoding"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "json"

// A shape is how a type is spelt, where its reflect.Kind does not say.
type shape uint8

const (
	byKind shape = iota
	asText
	asHex
	asMarshaler
)

// A plan is what is known about a type, worked out once.
type plan struct {
	shape   shape
	name    string
	members []member // of a struct
	element *plan    // of an array, slice or pointer
}

type member struct {
	name      string
	quoted    string // "name":
	index     []int
	omitEmpty bool
	isSamples bool
	states    []satcodec.State // by its tag, which holds for all that is inside it
	plan      *plan
}

var plans sync.Map // reflect.Type to *plan

func planOf(t reflect.Type) *plan {
	if p, ok := plans.Load(t); ok {
		return p.(*plan)
	}
	p := &plan{name: t.Name()}
	switch k := t.Kind(); {
	case t == reflect.TypeFor[satcodec.Text]():
		p.shape = asText
	case k == reflect.Array && t.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		p.shape = asMarshaler
	case k == reflect.Slice && t.Elem() == reflect.TypeFor[byte]():
		p.shape = asHex
	case k == reflect.Array || k == reflect.Slice || k == reflect.Pointer:
		p.element = planOf(t.Elem())
	case k == reflect.Struct:
		p.members = membersOf(t)
	}
	plans.Store(t, p)
	return p
}

func membersOf(t reflect.Type) []member {
	var members []member
	for _, f := range fieldsOf(t) {
		if !f.IsExported() || f.Anonymous {
			continue
		}
		m := member{
			name: f.Name, quoted: `"` + f.Name + `":`, index: f.Index, plan: planOf(f.Type),
			omitEmpty: strings.HasSuffix(f.Tag.Get("json"), ",omitempty"),
			isSamples: f.Tag.Get("upto") != "" && f.Type.Kind() == reflect.Slice,
			states:    taggedStates(t, f.Index),
		}
		// reflect cannot tell [n]byte from [n]uint8, so the tag does.
		if f.Tag.Get("bytes") == "opaque" && holdsBytes(f.Type) {
			m.plan = &plan{shape: asHex}
		}
		members = append(members, m)
	}
	return members
}

func holdsBytes(t reflect.Type) bool {
	isList := t.Kind() == reflect.Array || t.Kind() == reflect.Slice
	return isList && t.Elem().Kind() == reflect.Uint8
}

// fieldsOf returns the fields of a struct, and those of the structs that it embeds. A field
// that another one hides is named by its whole selector, such as "Common.Temperature".
func fieldsOf(t reflect.Type) []reflect.StructField {
	var fields []reflect.StructField
	var add func(inner reflect.Type, index []int, prefix string)
	add = func(inner reflect.Type, index []int, prefix string) {
		for i := range inner.NumField() {
			f := inner.Field(i)
			f.Index = append(slices.Clone(index), i)
			selector := prefix + f.Name
			visible, _ := t.FieldByName(f.Name)
			if !slices.Equal(visible.Index, f.Index) {
				f.Name = selector
			}
			fields = append(fields, f)
			if f.Anonymous && f.Type.Kind() == reflect.Struct {
				add(f.Type, f.Index, selector+".")
			}
		}
	}
	add(t, nil, "")
	return fields
}

func (m *member) of(v reflect.Value) reflect.Value {
	for _, i := range m.index {
		v = v.Field(i)
	}
	return v
}
