package dsp

import "slices"

// A Tape is the latest part of a stream, whose items keep their numbers.
type Tape[T any] struct {
	Items []T
	Start int64 // the number of the first
}

// End returns the number of the next item.
func (t *Tape[T]) End() int64 { return t.Start + int64(len(t.Items)) }

// Add appends items.
func (t *Tape[T]) Add(items ...T) {
	// append grows a long slice by a quarter, which copies each item five times. Doubling a
	// very long one would waste memory.
	const mostGrowth = 1 << 18
	if len(t.Items)+len(items) > cap(t.Items) {
		t.Items = slices.Grow(t.Items, min(len(t.Items), mostGrowth)+len(items))
	}
	t.Items = append(t.Items, items...)
}

// At returns an item, or zero for one that is not on the tape.
func (t *Tape[T]) At(i int64) (item T) {
	i -= t.Start
	if 0 <= i && i < int64(len(t.Items)) {
		return t.Items[i]
	}
	return item
}

// Between returns those of the items from one number up to another that are on the tape.
func (t *Tape[T]) Between(from, to int64) []T {
	from = min(max(from, t.Start), t.End())
	to = min(max(to, from), t.End())
	return t.Items[from-t.Start : to-t.Start]
}

// Forget lets the items before a number go. It moves the others only when that frees
// half of the tape, so that each is moved about once.
func (t *Tape[T]) Forget(before int64) {
	unwanted := min(before, t.End()) - t.Start
	if 2*unwanted < int64(len(t.Items)) {
		return
	}
	kept := copy(t.Items, t.Items[unwanted:])
	t.Items = t.Items[:kept]
	t.Start += unwanted
}
