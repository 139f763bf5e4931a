package lossless

import (
	"reflect"
	"slices"
	"strings"
	"sync"
)

// A Support says how well this package can write a type.
type Support uint8

// The levels of support, from worst to best.
const (
	Unsupported  Support = iota // it holds a map, a time, itself, or the like
	WithVariants                // it holds an interface, whose types Unmarshal must be told
	Supported
)

var supports sync.Map // reflect.Type to Support

// SupportOf says whether v can be given to [Append] and [Unmarshal].
func SupportOf(v any) Support {
	t := reflect.TypeOf(v)
	if known, ok := supports.Load(t); ok {
		return known.(Support)
	}
	support := supportOf(t, nil)
	supports.Store(t, support)
	return support
}

// supportOf takes the types that t lies within.
func supportOf(t reflect.Type, outer []reflect.Type) Support {
	if slices.Contains(outer, t) {
		return Unsupported
	}
	switch t.Kind() {
	case reflect.Map, reflect.Chan, reflect.Func, reflect.Complex64, reflect.Complex128, reflect.Uintptr, reflect.UnsafePointer:
		return Unsupported
	case reflect.Interface:
		return WithVariants
	case reflect.Array, reflect.Slice, reflect.Pointer:
		return supportOf(t.Elem(), append(outer, t))
	case reflect.Struct:
		return supportOfStruct(t, append(outer, t))
	}
	return Supported
}

func supportOfStruct(t reflect.Type, outer []reflect.Type) Support {
	support, exported, named := Supported, 0, 0
	for _, f := range fieldsOf(t) {
		if !isBlank(f) && !f.Anonymous {
			named++
		}
		switch {
		case f.Anonymous && f.Type.Kind() != reflect.Struct:
			return Unsupported
		case f.IsExported():
			support = min(support, supportOf(f.Type, outer))
			exported++
		}
	}
	if exported == 0 && named > 0 {
		return Unsupported // its content is hidden, as that of a time.Time is
	}
	return support
}

// isBlank reports whether a field is named _, and so holds nothing.
func isBlank(f reflect.StructField) bool { return f.Name == "_" || strings.HasSuffix(f.Name, "._") }

// Hides reports whether v holds a field that JSON may leave out: one that is not exported,
// or is tagged json:"-".
func Hides(v any) bool { return hides(reflect.TypeOf(v), map[reflect.Type]bool{}) }

func hides(t reflect.Type, seen map[reflect.Type]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Array, reflect.Slice, reflect.Pointer, reflect.Map:
		return hides(t.Elem(), seen)
	case reflect.Struct:
		for i := range t.NumField() {
			f := t.Field(i)
			if !f.IsExported() || f.Tag.Get("json") == "-" || hides(f.Type, seen) {
				return true
			}
		}
	}
	return false
}
