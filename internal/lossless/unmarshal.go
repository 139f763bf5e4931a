package lossless

import (
	"bytes"
	"encoding"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Unmarshal reads JSON into the struct that v points to. A key that is missing
// leaves its field alone, unless Append leaves it out for being zero; one that
// is unknown or repeated is an error. variants has a pointer of each type that
// an interface may hold. Nesting is bounded by that of v's type.
func Unmarshal(data []byte, v any, variants ...any) error {
	if string(bytes.TrimSpace(data)) == "null" {
		return nil // as encoding/json asks of an Unmarshaler
	}
	p := parser{json.NewDecoder(bytes.NewReader(data)), variants}
	p.UseNumber()
	value := reflect.ValueOf(v).Elem()
	if err := p.value(planOf(value.Type()), value, ""); err != nil {
		return err
	}
	if _, err := p.Token(); !errors.Is(err, io.EOF) {
		return layer.Syntax("", int(p.InputOffset()), "more after the value", "the end")
	}
	return nil
}

type parser struct {
	*json.Decoder
	variants []any
}

func (p *parser) token(path string) (json.Token, error) {
	t, err := p.Token()
	if err != nil {
		return nil, layer.Syntax(path, int(p.InputOffset()), fault.Quote(err.Error()), "JSON")
	}
	return t, nil
}

func mismatch(path string, t json.Token, want string) error {
	found := "null"
	if t != nil {
		found = fault.Quote(fmt.Sprint(t))
	}
	return layer.Syntax(path, fault.None, found, want)
}

func (p *parser) value(plan *plan, v reflect.Value, path string) error {
	t, err := p.token(path)
	if err != nil {
		return err
	}
	return p.from(t, plan, v, path)
}

// from reads the value that starts with t.
func (p *parser) from(t json.Token, plan *plan, v reflect.Value, path string) error {
	if plan.shape != byKind {
		return p.bytes(t, plan.shape, v, path)
	}
	kind := v.Kind()
	if t == nil && (kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Slice) {
		v.SetZero()
		return nil
	}
	switch kind {
	case reflect.Bool:
		b, ok := t.(bool)
		if !ok {
			return mismatch(path, t, "true or false")
		}
		v.SetBool(b)
		return nil
	case reflect.Float32:
		return setFloat(t, v, path)
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return p.from(t, plan.element, v.Elem(), path)
	case reflect.Array, reflect.Slice:
		return p.list(t, plan, v, path)
	case reflect.Struct:
		return p.structure(t, plan, v, path)
	case reflect.Interface:
		return p.variant(t, v, path)
	}
	return setInteger(t, v, path)
}

// object calls member for each key of the object that starts with t.
func (p *parser) object(t json.Token, path string, member func(key string) error) error {
	if t != json.Delim('{') {
		return mismatch(path, t, "an object")
	}
	var seen []string
	for {
		t, err := p.token(path)
		if err != nil {
			return err
		}
		key, ok := t.(string)
		if !ok {
			return nil
		}
		if slices.Contains(seen, key) {
			return mismatch(path, t, "each key once")
		}
		seen = append(seen, key)
		if err := member(key); err != nil {
			return err
		}
	}
}

func join(path, name string) string { return strings.TrimPrefix(path+"."+name, ".") }

func (p *parser) structure(t json.Token, plan *plan, v reflect.Value, path string) error {
	for i := range plan.members {
		if m := &plan.members[i]; m.omitEmpty {
			m.of(v).SetZero()
		}
	}
	return p.object(t, path, func(key string) error {
		for i := range plan.members {
			if m := &plan.members[i]; m.name == key {
				return p.value(m.plan, m.of(v), join(path, key))
			}
		}
		return layer.New(satcodec.ErrUnknown, path, fault.None, "the key "+fault.Quote(key), "a field of "+plan.name)
	})
}

func (p *parser) variant(t json.Token, v reflect.Value, path string) error {
	v.SetZero()
	return p.object(t, path, func(key string) error {
		if !v.IsNil() {
			return mismatch(path, key, "one key")
		}
		var names []string
		for _, variant := range p.variants {
			pointer := reflect.TypeOf(variant)
			if !pointer.Implements(v.Type()) {
				continue
			}
			if names = append(names, pointer.Elem().Name()); pointer.Elem().Name() == key {
				v.Set(reflect.New(pointer.Elem()))
				return p.value(planOf(pointer.Elem()), v.Elem().Elem(), join(path, key))
			}
		}
		return layer.New(satcodec.ErrUnknown, path, fault.None, fault.Quote(key), "one of "+strings.Join(names, ", "))
	})
}

func (p *parser) list(t json.Token, plan *plan, v reflect.Value, path string) error {
	if t != json.Delim('[') {
		return mismatch(path, t, "an array")
	}
	if v.Kind() == reflect.Slice {
		v.SetZero()
	}
	n := 0
	for ; p.More(); n++ {
		if v.Kind() == reflect.Slice {
			v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
		} else if n == v.Len() {
			return layer.New(satcodec.ErrLength, path, fault.None, "more elements", strconv.Itoa(n))
		}
		if err := p.value(plan.element, v.Index(n), path+"["+strconv.Itoa(n)+"]"); err != nil {
			return err
		}
	}
	if n != v.Len() {
		return layer.New(satcodec.ErrLength, path, fault.None, strconv.Itoa(n)+" elements", strconv.Itoa(v.Len()))
	}
	_, err := p.token(path)
	return err
}

func (p *parser) bytes(t json.Token, shape shape, v reflect.Value, path string) error {
	if shape == asText && t == json.Delim('{') {
		return p.object(t, path, func(key string) error {
			if key != "hex" {
				return mismatch(path, key, `the key "hex"`)
			}
			return p.value(&plan{shape: asHex}, v, path)
		})
	}
	s, ok := t.(string)
	if !ok {
		return mismatch(path, t, "a string")
	}
	data := []byte(s)
	switch shape {
	case asMarshaler:
		return fault.Within(v.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText(data), path, 0)
	case asHex:
		var err error
		if data, err = hex.DecodeString(s); err != nil {
			return mismatch(path, t, "pairs of hex digits")
		}
	}
	if v.Kind() == reflect.Slice {
		v.SetBytes(append([]byte(nil), data...))
		return nil
	}
	if len(data) != v.Len() {
		return layer.Length(path, fault.None, len(data), strconv.Itoa(v.Len()))
	}
	copy(v.Bytes(), data)
	return nil
}

func setInteger(t json.Token, v reflect.Value, path string) error {
	var low, high int64 = 0, 1<<v.Type().Bits() - 1
	if v.CanInt() {
		high = 1<<(v.Type().Bits()-1) - 1
		low = -high - 1
	}
	// Tools that hold every number as a double write 5 as 5.0.
	n, err := strconv.ParseInt(strings.TrimSuffix(fmt.Sprint(t), ".0"), 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return layer.Unfit(path, fault.None, fault.Quote(fmt.Sprint(t)), fmt.Sprintf("%d to %d", low, high))
	case err != nil:
		return mismatch(path, t, "a whole number")
	case n < low || n > high:
		return layer.Range(path, fault.None, n, low, high)
	case v.CanInt():
		v.SetInt(n)
	default:
		v.SetUint(uint64(n))
	}
	return nil
}

func setFloat(t json.Token, v reflect.Value, path string) error {
	text := fmt.Sprint(t)
	if payload, ok := strings.CutPrefix(text, "NaN:"); ok {
		bits, err := strconv.ParseUint(payload, 16, 32)
		if err != nil || bits&0x7FFFFFFF <= 0x7F800000 {
			return mismatch(path, t, "the 32 bits of a NaN")
		}
		v.Set(reflect.ValueOf(math.Float32frombits(uint32(bits))).Convert(v.Type()))
		return nil
	}
	f, err := strconv.ParseFloat(text, 32)
	if errors.Is(err, strconv.ErrRange) {
		return layer.Unfit(path, fault.None, fault.Quote(text), "a 32-bit float")
	} else if err != nil {
		return mismatch(path, t, "a number")
	}
	v.SetFloat(f)
	return nil
}
