package lossless

import (
	"bytes"
	"encoding"
	"encoding/hex"
	"reflect"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/jsonscan"
)

// Unmarshal reads JSON into the value that v points to. A key that is missing
// leaves its field alone, unless Append leaves it out for being zero, or it is a slice
// of samples, which is then empty. A key that is unknown or repeated is an error.
// variants has a pointer of each type that an interface may hold.
func Unmarshal(data []byte, v any, variants ...any) error {
	if string(bytes.TrimSpace(data)) == "null" {
		return nil // as encoding/json asks of an Unmarshaler
	}
	p := parser{Scanner: jsonscan.New(data), variants: variants}
	value := reflect.ValueOf(v).Elem()
	if err := p.value(planOf(value.Type()), value); err != nil {
		return err
	}
	return p.End()
}

type parser struct {
	jsonscan.Scanner
	variants []any
	states   []satcodec.State // of the nearest member around the value that has any
}

// within puts a key or an index in front of the field that an error names.
func within(err error, step string) error {
	if e := fault.As(err); e != nil {
		if e.Field != "" && e.Field[0] != '[' {
			step += "."
		}
		e.Field = step + e.Field
	}
	return err
}

func mismatch(found []byte, want string) error {
	return layer.Syntax("", fault.None, fault.Quote(found), want)
}

// expect returns an error unless the next value starts with the byte given.
func (p *parser) expect(first byte, want string) error {
	if p.Peek() == first {
		return nil
	}
	found, err := p.Skip()
	if err != nil {
		return err
	}
	return mismatch(bytes.Trim(found, `"`), want)
}

// scalar returns the content of a string, or the text of any other value.
func (p *parser) scalar() ([]byte, error) {
	if p.Peek() == '"' {
		return p.String()
	}
	return p.Skip()
}

func (p *parser) value(plan *plan, v reflect.Value) error {
	kind := v.Kind()
	switch {
	case plan.shape != byKind:
		return p.bytes(plan.shape, v)
	case (kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Slice) && p.Peek() == 'n':
		v.SetZero()
		_, err := p.Word()
		return err
	}
	switch kind {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return p.value(plan.element, v.Elem())
	case reflect.Array, reflect.Slice:
		return p.list(plan, v)
	case reflect.Struct:
		return p.structure(plan, v)
	case reflect.Interface:
		return p.variant(v)
	case reflect.String:
		return p.bytes(byKind, v)
	}
	text, err := p.scalar()
	if err != nil {
		return err
	}
	return setScalarOrState(text, v, p.states)
}

func (p *parser) structure(plan *plan, v reflect.Value) error {
	if err := p.expect('{', "an object"); err != nil {
		return err
	}
	for i := range plan.members {
		if m := &plan.members[i]; m.omitEmpty || m.isSamples {
			m.of(v).SetZero()
		}
	}
	seen := make([]bool, len(plan.members))
	next := 0
	return p.Object(func(key []byte) error {
		i := plan.find(key, next)
		if i < 0 {
			return layer.New(satcodec.ErrUnknown, "", fault.None, "the key "+fault.Quote(key), "a field of "+plan.name)
		}
		if seen[i] {
			return mismatch(key, "each key once")
		}
		seen[i], next = true, i+1
		return p.member(&plan.members[i], v)
	})
}

func (p *parser) member(m *member, structure reflect.Value) error {
	outer := p.states
	if m.states != nil {
		p.states = m.states
	}
	err := p.value(m.plan, m.of(structure))
	p.states = outer
	return within(err, m.name)
}

// find returns the index of a member, or -1. Keys mostly come in order, so the
// search starts at the one that is expected.
func (p *plan) find(name []byte, expected int) int {
	for step := range p.members {
		i := (expected + step) % len(p.members)
		if p.members[i].name == string(name) {
			return i
		}
	}
	return -1
}

func (p *parser) variant(v reflect.Value) error {
	if err := p.expect('{', "an object"); err != nil {
		return err
	}
	v.SetZero()
	return p.Object(func(key []byte) error {
		if !v.IsNil() {
			return mismatch(key, "one key")
		}
		var names []string
		for _, variant := range p.variants {
			pointer := reflect.TypeOf(variant)
			if !pointer.Implements(v.Type()) {
				continue
			}
			name := pointer.Elem().Name()
			if name == string(key) {
				v.Set(reflect.New(pointer.Elem()))
				return within(p.value(planOf(pointer.Elem()), v.Elem().Elem()), name)
			}
			names = append(names, name)
		}
		return layer.New(satcodec.ErrUnknown, "", fault.None, fault.Quote(key), "one of "+strings.Join(names, ", "))
	})
}

func (p *parser) list(plan *plan, v reflect.Value) error {
	if err := p.expect('[', "an array"); err != nil {
		return err
	}
	if v.Kind() == reflect.Slice {
		v.SetZero()
	}
	n := 0
	err := p.Array(func() error {
		if v.Kind() == reflect.Slice {
			v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
		} else if n == v.Len() {
			return layer.New(satcodec.ErrLength, "", fault.None, "more elements", strconv.Itoa(n))
		}
		if err := p.value(plan.element, v.Index(n)); err != nil {
			return within(err, "["+strconv.Itoa(n)+"]")
		}
		n++
		return nil
	})
	if err == nil && n != v.Len() {
		return layer.New(satcodec.ErrLength, "", fault.None, strconv.Itoa(n)+" elements", strconv.Itoa(v.Len()))
	}
	return err
}

// bytes reads a value that is spelt as a string.
func (p *parser) bytes(shape shape, v reflect.Value) error {
	if shape == asText && p.Peek() == '{' {
		return p.Object(func(key []byte) error {
			if string(key) != "hex" {
				return mismatch(key, `the key "hex"`)
			}
			return p.bytes(asHex, v)
		})
	}
	if err := p.expect('"', "a string"); err != nil {
		return err
	}
	data, err := p.String()
	if err != nil {
		return err
	}
	switch shape {
	case byKind:
		v.SetString(string(data))
		return nil
	case asMarshaler:
		return v.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText(data)
	case asHex:
		digits := data
		if data, err = hex.AppendDecode(nil, digits); err != nil {
			return mismatch(digits, "pairs of hex digits")
		}
	case asText:
		data = bytes.ToValidUTF8(data, []byte("\uFFFD"))
	}
	if v.Kind() == reflect.Slice {
		v.SetBytes(append([]byte(nil), data...))
		return nil
	}
	if len(data) != v.Len() {
		return layer.Length("", fault.None, len(data), strconv.Itoa(v.Len()))
	}
	copy(v.Bytes(), data)
	return nil
}
