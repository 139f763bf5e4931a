package schema

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
)

// EachItem is the step of a path that stands for every item of a list. In the reading's name it gives
// way to the item's number between two underscores.
const EachItem = "___"

// A Naming gives a reading its name.
type Naming struct {
	Name   string
	Path   []string // the names of fields, the numbers of items, and EachItem
	Source Source
}

// A namedReading is a naming whose path can resolve.
type namedReading struct {
	Naming
	steps    []step
	nameID   int
	isShared bool     // another has the same name
	ends     []*Field // the last fields of its path
	labels   []int32  // one for each of those
}

// A step leads to one of some fields, or to an item, or to each item.
type step struct {
	fields []*Field
	number value // absent for each item
}

func (s *step) isEachItem() bool { return s.fields == nil && s.number.kind == absent }

// A group is readings that follow one another, and whose paths lead through one record.
type group struct {
	way      []step // to that record
	known    int    // how many of those steps the group before it took
	readings []*namedReading

	// If the readings are all fields of one type, under names of their own, these have their places.
	owner     *Type
	places    []readingPlace
	instances []*Field // among them
}

type readingPlace struct{ slot, label int32 }

// compileNamings keeps the namings that can resolve, and lists the others.
func (d *Definition) compileNamings(namings []Naming) {
	d.named = []*namedReading{}
	first := map[string]*namedReading{}
	for _, naming := range namings {
		steps, ok := resolvePath(d.root.Type, naming.Path)
		if !ok {
			d.unresolved = append(d.unresolved, naming)
			continue
		}
		r := &namedReading{Naming: naming, steps: steps, nameID: none}
		if twin := first[r.Name]; twin != nil {
			d.share(twin, r)
		} else {
			first[r.Name] = r
		}
		d.addLabels(r)
		d.named = append(d.named, r)
	}
	for _, r := range d.named {
		d.addToGroup(r)
	}
}

// share numbers a name that two readings have.
func (d *Definition) share(first, second *namedReading) {
	if !first.isShared {
		first.isShared, first.nameID = true, d.sharedNames
		d.sharedNames++
	}
	second.isShared, second.nameID = true, first.nameID
}

func (d *Definition) addLabels(r *namedReading) {
	for _, s := range r.steps {
		if s.fields != nil {
			r.ends = s.fields
		}
	}
	for _, f := range r.ends {
		r.labels = append(r.labels, d.addLabel(label{name: r.Name, unit: f.Unit, enum: f.enum, named: r}))
	}
}

// resolvePath reports false for a path that leads to no value in any frame.
func resolvePath(top *Type, path []string) (steps []step, ok bool) {
	class := RecordOf(top)
	for _, name := range path {
		number, err := strconv.ParseInt(strings.TrimSpace(name), 10, 64)
		next := step{fields: fieldsNamed(class.Types, name)}
		switch {
		case next.fields != nil:
			class = Class{}
			for _, f := range next.fields {
				class = class.or(f.Class)
			}
		case class.Item != nil && name == EachItem:
			class = *class.Item
		case class.Item != nil && err == nil:
			class, next.number = *class.Item, signed(number)
		default:
			return nil, false
		}
		steps = append(steps, next)
	}
	return steps, len(steps) <= mostDepth && class.innermost().mayBe(Integer, Float, Bool, Text, Bytes)
}

// addToGroup lets a reading share the way to its record with the one before.
func (d *Definition) addToGroup(r *namedReading) {
	next := group{}
	for i := 0; i < len(r.steps) && !r.steps[i].isEachItem(); i++ {
		if r.steps[i].fields != nil {
			next.way = r.steps[:i]
		}
	}
	if len(r.steps) == len(next.way)+1 && len(r.ends) == 1 && !r.isShared {
		next.owner = r.ends[0].owner
	}
	joinsLast := false
	if len(d.groups) > 0 {
		last := &d.groups[len(d.groups)-1]
		for next.known < min(len(last.way), len(next.way)) && last.readings[0].Path[next.known] == r.Path[next.known] {
			next.known++
		}
		joinsLast = next.known == len(last.way) && next.known == len(next.way) && next.owner == last.owner
	}
	if !joinsLast {
		d.groups = append(d.groups, next)
	}
	g := &d.groups[len(d.groups)-1]
	g.readings = append(g.readings, r)
	g.places = append(g.places, readingPlace{slot: int32(r.ends[0].slot), label: r.labels[0]})
	if r.ends[0].isInstance {
		g.instances = append(g.instances, r.ends[0])
	}
}

// A cursor is where a path has led so far.
type cursor struct {
	value value
	field *Field
	node  *node
}

func (m *machine) collectNamed() {
	d := m.definition
	m.given = append(m.given, make([]bool, d.sharedNames)...)
	m.way = append(m.way[:0], reference(Record, 0))
	for i := range d.groups {
		g := &d.groups[i]
		m.charge(len(g.way) + len(g.readings))
		m.way = m.way[:g.known+1]
		at := m.way[g.known]
		for s := g.known; s < len(g.way); s++ {
			at = m.stepFrom(at, &g.way[s])
			m.way = append(m.way, at)
		}
		switch {
		case at.kind != Record:
		case g.owner == m.records[at.index()].typ && !m.tracing:
			m.collectPlaces(g, at)
		default:
			for _, r := range g.readings {
				m.follow(cursor{value: at}, r, len(g.way))
			}
		}
	}
}

// collectPlaces takes a short way for the usual readings, which are numbers and texts.
func (m *machine) collectPlaces(g *group, holder value) {
	slots := m.records[holder.index()].slots
	for _, f := range g.instances {
		m.fieldOrNothing(holder.index(), f)
	}
	for done := 0; done < len(g.places); done++ {
		start, places := len(m.readings), g.places[done:]
		if cap(m.readings) < start+len(places) {
			m.readings = slices.Grow(m.readings, len(places))
		}
		count := copyUsual(m.readings[start:start+len(places)], m.values[slots:], places)
		m.readings = m.readings[:start+count]
		done += count
		if done < len(g.places) {
			m.follow(cursor{value: holder}, g.readings[done], len(g.way))
		}
	}
}

// copyUsual stops at the first value that is no number and no text, and returns how many it has copied.
func copyUsual(readings []reading, values []value, places []readingPlace) int {
	for i, p := range places[:len(readings)] {
		v := &values[p.slot]
		if v.kind < Integer || v.kind > Text {
			return i
		}
		r := &readings[i]
		r.value, r.label, r.nameEnd = *v, p.label, 0
	}
	return len(readings)
}

// stepFrom is advance for a value alone.
func (m *machine) stepFrom(from value, s *step) value {
	_, f := m.findField(from, s.fields)
	if f != nil && !f.isInstance {
		return m.values[m.records[from.index()].slots+f.slot]
	}
	return m.advance(cursor{value: from}, s).value
}

// fieldOrNothing is fieldOf, for which what the frame lacks is absent, and no failure.
func (m *machine) fieldOrNothing(index int, f *Field) value {
	if m.failed {
		return value{}
	}
	v := m.fieldOf(index, f)
	if m.failed && m.failure.cause == missing {
		m.failed = false
	}
	return v
}

// advance takes a step to a field or to one item.
func (m *machine) advance(from cursor, s *step) cursor {
	if s.fields == nil {
		return m.advanceToItem(from, s.number)
	}
	index, f := m.findField(from.value, s.fields)
	if f == nil {
		return cursor{}
	}
	to := cursor{value: m.fieldOrNothing(index, f), field: f}
	if m.tracing {
		to.node = m.nodeOf(index, f)
	}
	return to
}

func (m *machine) advanceToItem(from cursor, number value) cursor {
	i, found := itemIndex(number, int(from.value.size))
	if from.value.kind != List || !found {
		return cursor{}
	}
	return cursor{value: m.itemsOf(from.value)[i], field: from.field, node: from.node.itemAt(number)}
}

// follow takes a reading's steps from one on, and reports whether the frame has that path.
func (m *machine) follow(at cursor, r *namedReading, from int) (found bool) {
	for i := from; i < len(r.steps); i++ {
		if r.steps[i].isEachItem() {
			m.followEach(at, r, i)
			return at.value.kind == List
		}
		at = m.advance(at, &r.steps[i])
	}
	if at.value.kind == absent {
		return false
	}
	one := reading{label: r.labels[slices.Index(r.ends, at.field)], value: at.value}
	if at.value.kind != List && len(m.numbers) == 0 {
		m.emit(one, at.node)
	} else {
		m.path = appendNumbered(m.path[:0], r.Name, m.numbers)
		m.collectValue(one, at.node, false)
	}
	return true
}

// followEach stops at the first item that lacks the path, as SatNOGS does.
func (m *machine) followEach(list cursor, r *namedReading, step int) {
	m.numbers = append(m.numbers, 0)
	last := len(m.numbers) - 1
	for found := true; found && !m.failed; m.numbers[last]++ {
		m.charge(len(r.steps))
		item := m.advanceToItem(list, signed(int64(m.numbers[last])))
		found = item.value.exists() && m.follow(item, r, step+1)
	}
	m.numbers = m.numbers[:last]
}

// appendNumbered puts numbers in the place of each EachItem in a name.
func appendNumbered(b []byte, name string, numbers []int) []byte {
	for _, number := range numbers {
		before, after, _ := strings.Cut(name, EachItem)
		b = append(b, before...)
		b = append(b, '_')
		b = strconv.AppendInt(b, int64(number), 10)
		b = append(b, '_')
		name = after
	}
	return append(b, name...)
}

// replaces puts a reading in the place of an earlier one of its name, if there is one.
func (m *machine) replaces(r reading, nameID int) bool {
	isFirst := !m.given[nameID]
	m.given[nameID] = true
	if isFirst {
		return false
	}
	m.chargeBytes(len(m.readings))
	for i := range m.readings {
		earlier := &m.readings[i]
		if m.definition.labels[earlier.label].named.nameID == nameID && bytes.Equal(m.nameOfReading(earlier), m.nameOfReading(&r)) {
			*earlier = r
			return true
		}
	}
	return false
}
