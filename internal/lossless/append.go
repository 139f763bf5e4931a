package lossless

import (
	"bytes"
	"encoding"
	"encoding/hex"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// Append appends v as JSON.
func Append(b []byte, v any) []byte {
	value := reflect.ValueOf(v)
	if value.Kind() != reflect.Pointer {
		// Byte arrays can be read whole only where they are addressable.
		p := reflect.New(value.Type())
		p.Elem().Set(value)
		value = p
	}
	return planOf(value.Type()).append(b, value)
}

// Equal reports whether a and b hold the same bits in every exported field.
func Equal(a, b any) bool { return bytes.Equal(Append(nil, a), Append(nil, b)) }

func (p *plan) append(b []byte, v reflect.Value) []byte {
	switch p.shape {
	case asText:
		if text := v.Bytes(); utf8.Valid(text) {
			return AppendString(b, string(text))
		}
		return append(AppendHex(append(b, `{"hex":`...), v.Bytes()), '}')
	case asHex:
		return AppendHex(b, v.Bytes())
	case asMarshaler:
		text, _ := v.Interface().(encoding.TextMarshaler).MarshalText() // the library's own, which cannot fail
		return AppendString(b, string(text))
	}
	switch v.Kind() {
	case reflect.String:
		return AppendString(b, v.String())
	case reflect.Bool:
		return strconv.AppendBool(b, v.Bool())
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return AppendInt(b, v.Int())
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		return AppendUint(b, v.Uint())
	case reflect.Float64:
		return AppendDouble(b, v.Float())
	case reflect.Float32:
		if f := v.Float(); !math.IsNaN(f) && !math.IsInf(f, 0) {
			return AppendFloat(b, f, 32)
		}
		// Float widens, which would quiet a signalling NaN; Convert does not.
		return AppendNonFinite(b, math.Float32bits(v.Convert(reflect.TypeFor[float32]()).Interface().(float32)))
	case reflect.Struct:
		return p.appendStruct(b, v)
	case reflect.Array, reflect.Slice:
		b = append(b, '[')
		for i := range v.Len() {
			if i > 0 {
				b = append(b, ',')
			}
			b = p.element.append(b, v.Index(i))
		}
		return append(b, ']')
	case reflect.Pointer:
		if !v.IsNil() {
			return p.element.append(b, v.Elem())
		}
	case reflect.Interface:
		if !v.IsNil() {
			inner := planOf(v.Elem().Type())
			b = append(append(append(b, `{"`...), inner.element.name...), `":`...)
			return append(inner.append(b, v.Elem()), '}')
		}
	}
	return append(b, "null"...)
}

func (p *plan) appendStruct(b []byte, v reflect.Value) []byte {
	b = append(b, '{')
	first := len(b)
	for i := range p.members {
		m := &p.members[i]
		field := m.of(v)
		if m.omitEmpty && (field.IsZero() || field.Kind() == reflect.Slice && field.Len() == 0) {
			continue
		}
		if len(b) > first {
			b = append(b, ',')
		}
		b = m.plan.append(append(b, m.quoted...), field)
	}
	return append(b, '}')
}

// AppendInt appends a number, or a string where a double would round it.
func AppendInt(b []byte, n int64) []byte {
	if -1<<53 < n && n < 1<<53 {
		return strconv.AppendInt(b, n, 10)
	}
	return append(strconv.AppendInt(append(b, '"'), n, 10), '"')
}

// AppendUint is [AppendInt] for an unsigned number.
func AppendUint(b []byte, n uint64) []byte {
	if n < 1<<53 {
		return strconv.AppendUint(b, n, 10)
	}
	return append(strconv.AppendUint(append(b, '"'), n, 10), '"')
}

// AppendDouble appends any 64-bit float.
func AppendDouble(b []byte, f float64) []byte {
	switch {
	case math.IsNaN(f):
		return fmt.Appendf(b, `"NaN:%016x"`, math.Float64bits(f))
	case math.IsInf(f, 0):
		return AppendNonFinite(b, math.Float32bits(float32(f)))
	}
	return AppendFloat(b, f, 64)
}

// AppendFloat appends a finite number of the given precision.
func AppendFloat(b []byte, f float64, bits int) []byte {
	switch size := math.Abs(f); {
	case f == 0 && math.Signbit(f):
		return append(b, "-0.0"...) // "-0" is an integer to many readers, and loses its sign
	case size < 1e7 && f == math.Trunc(f):
		return strconv.AppendInt(b, int64(f), 10)
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(b, f, 'e', -1, bits)
	}
	return strconv.AppendFloat(b, f, 'f', -1, bits)
}

// AppendNonFinite appends an infinity or a NaN, given as its 32 bits.
func AppendNonFinite(b []byte, bits uint32) []byte {
	switch bits {
	case 0x7F800000:
		return append(b, `"+Inf"`...)
	case 0xFF800000:
		return append(b, `"-Inf"`...)
	}
	return fmt.Appendf(b, `"NaN:%08x"`, bits)
}

// AppendHex appends data as a string of hex.
func AppendHex(b, data []byte) []byte {
	return append(hex.AppendEncode(append(b, '"'), data), '"')
}

// AppendString appends a JSON string with everything unprintable escaped. A
// byte that is not UTF-8 becomes U+FFFD.
func AppendString(b []byte, s string) []byte {
	b = append(b, '"')
	plain := 0
	for plain < len(s) && s[plain]-' ' < 0x7F-' ' && s[plain] != '"' && s[plain] != '\\' {
		plain++
	}
	b = append(b, s[:plain]...)
	for _, r := range s[plain:] {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case strconv.IsPrint(r):
			b = utf8.AppendRune(b, r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				b = fmt.Appendf(b, `\u%04x`, unit)
			}
		}
	}
	return append(b, '"')
}
