// Package variant manages the fields of a frame that hold one of several types.
package variant

import (
	"reflect"

	"github.com/satcodec/satcodec"
)

// Spares keeps the variants that a reused frame has held, so that decoding a
// stream of mixed frames allocates each variant once. I is the variants'
// interface type.
type Spares[I comparable] []I

// Reuse makes *slot hold a *T, and returns it: the one that is there, one that
// was there before, or a new one.
func Reuse[T any, I comparable](slot *I, spares *Spares[I]) *T {
	if p, ok := any(*slot).(*T); ok && p != nil {
		return p
	}
	for i, spare := range *spares {
		if p, ok := any(spare).(*T); ok && p != nil {
			(*spares)[i], *slot = *slot, spare
			return p
		}
	}
	Retire(slot, spares)
	p := new(T)
	*slot = any(p).(I)
	return p
}

// Retire empties *slot, and keeps what it held.
func Retire[I comparable](slot *I, spares *Spares[I]) {
	const most = 16 // more than any frame has variants; bounds a caller who keeps filling the slot
	var none I
	if *slot == none {
		return
	}
	kept := false
	for i, spare := range *spares {
		if spare == none {
			(*spares)[i], kept = *slot, true
			break
		}
	}
	if !kept && len(*spares) < most {
		*spares = append(*spares, *slot)
	}
	*slot = none
}

// IsNil reports whether an interface holds nothing, or a nil pointer.
func IsNil(variant any) bool {
	v := reflect.ValueOf(variant)
	return variant == nil || v.Kind() == reflect.Pointer && v.IsNil()
}

// Decoder widens a satellite's Decode function to the one that a
// [satcodec.Satellite] has.
func Decoder[M satcodec.Message](decode func([]byte) (M, error)) func([]byte) (satcodec.Message, error) {
	return func(b []byte) (satcodec.Message, error) {
		m, err := decode(b)
		if err != nil {
			return nil, err
		}
		return m, nil
	}
}
