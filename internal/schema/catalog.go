package schema

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
)

// The limits on the readings that are listed for a type. Further ones are given as patterns.
const (
	mostListed      = 1 << 14
	mostListedItems = 1 << 10
	mostListedInAll = 1 << 21
)

// listTypes returns each type that a frame may have, with the readings that it may then give.
func (d *Definition) listTypes() (types []satcodec.MessageType) {
	budget := mostListedInAll
	for _, name := range d.typeNames {
		l := lister{MessageType: satcodec.MessageType{Name: name}, ways: map[*Type][]*Field{}, seen: map[string]bool{}, budget: &budget}
		top := place{isInside: name == d.root.Name}
		if d.named == nil {
			l.listFields(d.root.Type, top, "")
		}
		for _, r := range d.named {
			l.listPath(r, d.root.Type, top, 0, nil)
		}
		if l.isFull() {
			l.addPattern("")
		}
		types = append(types, l.MessageType)
	}
	return types
}

// listTypeNames returns the top's name, and those of the records that a choice outside lists can take.
func (d *Definition) listTypeNames() []string {
	var names []string
	if d.root.Type.Abstract == nil {
		names = append(names, d.root.Name)
	}
	isNamed := map[string]bool{d.root.Name: true}
	visited := map[*Type]bool{d.root.Type: true}
	for queue := []*Type{d.root.Type}; len(queue) > 0; queue = queue[1:] {
		for _, f := range queue[0].Sequence {
			for _, t := range f.Class.Types { // a list has none
				if f.On != nil && !isNamed[t.Name] && t.Abstract == nil {
					isNamed[t.Name] = true
					names = append(names, t.Name)
				}
				if !visited[t] {
					visited[t] = true
					queue = append(queue, t)
				}
			}
		}
	}
	return names
}

// A lister finds the readings of one type of message.
type lister struct {
	satcodec.MessageType
	ways   map[*Type][]*Field
	seen   map[string]bool
	sample int     // 1 within a flat list
	holder []*Type // the types around the present one
	budget *int
}

// A place is where a record stands among the choices.
type place struct {
	isInside bool // the message's type has been chosen
	isAside  bool // its choices need not be those that give the type
}

func (l *lister) isFull() bool { return len(l.Readings) >= mostListed || *l.budget <= 0 }

// leadsTo reports whether the message's type is a field's content, or can be chosen within it.
func (l *lister) leadsTo(f *Field, t *Type) bool {
	return f.On != nil && t.Name == l.Name || len(l.waysIn(t)) > 0
}

// waysIn returns the fields of a type that lead to the message's type.
func (l *lister) waysIn(t *Type) []*Field {
	ways, known := l.ways[t]
	if known {
		return ways
	}
	l.ways[t] = nil // if it holds itself
	*l.budget -= len(t.Sequence)
	for _, f := range t.Sequence {
		if slices.ContainsFunc(f.Class.Types, func(inner *Type) bool { return l.leadsTo(f, inner) }) {
			ways = append(ways, f)
		}
	}
	l.ways[t] = ways
	return ways
}

// enter returns the place of a field's content. It reports false if a message of the type cannot have it.
func (l *lister) enter(from place, f *Field, c *Content) (to place, possible bool) {
	ways := l.waysIn(f.owner)
	switch {
	case from.isAside || f.isInstance || f.Repeat != Once || len(ways) > 1:
		return place{isAside: true}, true
	case f.On == nil:
		return from, true
	case c.Kind == Record && l.leadsTo(f, c.Type):
		return place{isInside: c.Name == l.Name}, true
	case from.isInside:
		return from, c.Kind != Record
	}
	return place{isAside: true}, !slices.Contains(ways, f)
}

// eachContent visits the contents that a field may have in a message of the type. A computed value
// has a nil content, or one for each type that it may be.
func (l *lister) eachContent(from place, f *Field, visit func(*Type, place)) {
	*l.budget--
	if !f.isRead() {
		class := f.Class.innermost()
		if class.mayBe(Integer, Float, Bool, Text, Bytes) {
			visit(nil, from)
		}
		for _, t := range class.Types {
			visit(t, place{isAside: true})
		}
		return
	}
	for i, c := range f.contents() {
		if f.On != nil && f.caseNamed(c.Name) != i {
			continue
		}
		to, possible := l.enter(from, f, c)
		if possible && !l.isFull() {
			visit(c.Type, to)
		}
	}
}

// itemCount returns how many of a list's items to list, and whether a frame may have more.
func itemCount(f *Field) (count int, isOpen bool) {
	count, isFixed := f.Count.smallConstant()
	if !isFixed {
		return 1, true
	}
	return min(count, mostListedItems), count > mostListedItems
}

// eachName visits a field's name, or if it is a list those of its items.
func (l *lister) eachName(name string, f *Field, visit func(name string)) {
	if f.Class.Item == nil {
		visit(name)
		return
	}
	count, isOpen := itemCount(f)
	for i := 0; i < count && !l.isFull(); i++ {
		visit(name + "[" + strconv.Itoa(i) + "]")
	}
	if isOpen {
		l.addPattern(name + "[")
	}
}

func (l *lister) listFields(t *Type, at place, prefix string) {
	if slices.Contains(l.holder, t) || len(l.holder) == mostDepth {
		l.addPattern(prefix)
		return
	}
	l.holder = append(l.holder, t)
	for _, f := range t.fields[len(t.Parameters):] {
		if f.Unnamed {
			continue
		}
		if f.Flat {
			l.listFlat(f, at, prefix)
			continue
		}
		l.eachName(prefix+f.title(), f, func(name string) {
			l.eachContent(at, f, func(inner *Type, to place) {
				if inner == nil {
					l.add(name, f)
				} else if f.isRead() {
					l.listFields(inner, to, name+".")
				}
			})
		})
	}
	l.holder = l.holder[:len(l.holder)-1]
}

func (l *lister) listFlat(f *Field, at place, prefix string) {
	outer := l.sample
	if f.Repeat != Once {
		l.sample = 1
	}
	l.eachContent(at, f, func(inner *Type, to place) { l.listFields(inner, to, prefix) })
	l.sample = outer
}

// listPath follows a reading from a step to a field of t. numbers are those of the items so far.
func (l *lister) listPath(r *namedReading, t *Type, at place, from int, numbers []int) {
	i := slices.IndexFunc(r.steps[from].fields, func(f *Field) bool { return f.owner == t })
	if i < 0 {
		return
	}
	f := r.steps[from].fields[i]
	next := from + 1 + fieldStep(r.steps[from+1:])
	takesItem := next > from+1
	l.eachContent(at, f, func(inner *Type, to place) {
		if (inner == nil) != (next == len(r.steps)) {
			return
		}
		l.eachNumber(r, f, takesItem && r.steps[from+1].isEachItem(), numbers, func(numbers []int) {
			name := string(appendNumbered(nil, r.Name, numbers))
			switch {
			case inner != nil:
				l.listPath(r, inner, to, next, numbers)
			case takesItem:
				l.add(name, f)
			default:
				l.eachName(name, f, func(name string) { l.add(name, f) })
			}
		})
	})
}

// eachNumber visits the numbers as they are, or with that of each of a list's items after them.
func (l *lister) eachNumber(r *namedReading, list *Field, forEachItem bool, numbers []int, visit func([]int)) {
	if !forEachItem {
		visit(numbers)
		return
	}
	count, isOpen := itemCount(list)
	listed := len(l.Readings)
	for i := 0; i < count && !l.isFull(); i++ {
		visit(append(slices.Clip(numbers), i))
	}
	if isOpen && len(l.Readings) > listed {
		start, _, _ := strings.Cut(r.Name, EachItem)
		l.addPattern(start + "_")
	}
}

func (l *lister) add(name string, f *Field) {
	if !l.seen[name] {
		l.seen[name] = true
		l.Readings = append(l.Readings, satcodec.Reading{Name: name, Sample: l.sample, Unit: f.Unit, Value: math.NaN()})
	}
	if l.sample > 0 || f.Recurs {
		l.addPattern(name + "#")
	}
}

func (l *lister) addPattern(start string) {
	name := start + "*"
	if !l.seen[name] {
		l.seen[name] = true
		l.Further = append(l.Further, satcodec.Reading{Name: name, Value: math.NaN()})
	}
}
