package xtce

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// unknown is a position or a size that depends on the frame.
const unknown = -1

// A builder makes one tree. A container or a type becomes a new record type wherever it is used,
// since what it refers to depends on the place.
type builder struct {
	*database
	types   []*schema.Type
	open    []*element // the containers and types that are being built
	command *command   // nil for telemetry
	hasAPID bool
}

// A level is a record that is being built.
type level struct {
	typ   *schema.Type
	outer *level
	// known has the parameters, arguments and members that have been read, here or in a container within.
	known   map[*element]reference
	names   map[string]bool
	members map[string]*element // of an aggregate, so far

	start int // in bits from the start of the frame, for the locations of its entries
	at    int // after the last entry
	end   int // after all that has been read in sequence
}

// A reference is the way from a record to one of the fields in it.
type reference struct {
	path    []string
	of      *dataType
	mayLack bool // it has a condition
}

func (db *database) newBuilder() *builder { return &builder{database: db} }

func (b *builder) compile(top *schema.Type) *schema.Definition {
	if b.err != nil {
		return nil
	}
	for _, t := range b.types {
		t.Top = top
	}
	definition, err := schema.Compile(schema.Tree{Name: b.name, Top: top, Types: b.types})
	b.err = err
	return definition
}

func (b *builder) newLevel(name string, at schema.Source, outer *level, position int) *level {
	t := &schema.Type{Name: name, Source: at}
	b.types = append(b.types, t)
	return &level{typ: t, outer: outer, known: map[*element]reference{}, names: map[string]bool{}, start: position, at: position, end: position}
}

// enter reports whether an element can be built. If so, the caller must leave it.
func (b *builder) enter(e *element) bool {
	if slices.Contains(b.open, e) || len(b.open) == mostNesting {
		b.refuse(e, quote(e.name())+", which holds itself or too many others", "an end to it")
	}
	if b.err != nil {
		return false
	}
	b.open = append(b.open, e)
	return true
}

func (b *builder) leave() { b.open = b.open[:len(b.open)-1] }

// unsupported makes a record an error for the frames that have it.
func (l *level) unsupported(e *element, what string) {
	if l.typ.Fault == nil {
		l.typ.Fault = fault.As(e.source.Error(satcodec.ErrUnknown, "", what, "only the XTCE that is supported"))
	}
}

// uniqueName returns a name that no field of the record has, and no key of the JSON's own.
func (l *level) uniqueName(name string) string {
	if strings.HasPrefix(name, "_") {
		name = "field" + name
	}
	unique := name
	for n := 2; l.names[unique]; n++ {
		unique = name + "#" + strconv.Itoa(n)
	}
	l.names[unique] = true
	return unique
}

func (b *builder) count(e *element) {
	b.fields++
	if b.fields > mostFields {
		b.fail(e.source, satcodec.ErrRange, "", "over "+strconv.Itoa(mostFields)+" fields", "no more, with each use of a container or a type")
	}
}

// container builds a container with all that derive from it. It starts at a bit of the frame.
func (b *builder) container(c *element, base *level, position int) *schema.Type {
	l := b.newLevel(b.title(containerKind, c), c.source, base, position)
	if base != nil {
		l.start, l.at = base.start, base.at
	}
	if !b.enter(c) {
		return l.typ
	}
	defer b.leave()
	b.checkUnique(c)
	l.typ.Fault = b.takePending()
	b.addEntries(l, c)
	choice := &schema.Field{Name: l.uniqueName("content"), Source: c.source, Flat: true, On: schema.Flag(true)}
	for _, derived := range b.derivedFrom(c) {
		criteria := derived.child("BaseContainer").child("RestrictionCriteria")
		condition, evidence, isKnown := b.match(l, criteria)
		if b.takePending() == nil && isKnown {
			t := b.container(derived, l, l.end)
			content := &schema.Content{Name: t.Name, Kind: schema.Record, Type: t}
			choice.Cases = append(choice.Cases, schema.Case{Key: condition, Content: content, Source: derived.source, Evidence: evidence})
		}
	}
	// Of several that match, the most particular holds.
	slices.SortStableFunc(choice.Cases, func(x, y schema.Case) int { return y.Evidence - x.Evidence })
	if c.flag("abstract", false) {
		l.typ.Abstract = func(frame []byte) string { return describeUnknown(l.typ.Name, b.hasAPID, frame) }
	}
	if choice.Cases != nil || l.typ.Abstract != nil {
		l.typ.Sequence = append(l.typ.Sequence, choice)
	}
	return l.typ
}

// derivedFrom leaves out a copy of an earlier container, as when two files define one system.
// A rival stays, so that its packets are told of the conflict.
func (b *builder) derivedFrom(c *element) []*element {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(b.derived[c]), func(derived *element) bool {
		title := b.title(containerKind, derived)
		isRepeated := seen[title]
		seen[title] = true
		return isRepeated && b.rivals[derived] == nil
	})
}

func (b *builder) addEntries(l *level, c *element) {
	for _, entry := range c.child("EntryList").all() {
		if b.err != nil || l.typ.Fault != nil {
			return
		}
		b.count(entry)
		for _, part := range b.splitAtHeader(l, entry) {
			b.addEntry(l, part)
		}
		l.typ.Fault = cmp.Or(b.takePending(), l.typ.Fault)
	}
}

// addEntry puts an entry in its place: after a gap if need be, or as an instance if it goes back.
func (b *builder) addEntry(l *level, entry *element) {
	position, gap, isKnown := b.locate(l, entry)
	if !isKnown {
		l.unsupported(entry, "a location that depends on the frame")
		return
	}
	goesBack := position != unknown && position < l.end
	if gap > 0 {
		l.addGap(entry, gap, b.includeCondition(l, entry))
	}
	built := b.entry(l, entry, position)
	if goesBack && l.typ.Fault != nil {
		// It is another view of what has been read, such as a time that an algorithm makes of it.
		l.typ.Fault, l.at = nil, l.end
		return
	}
	if built.field == nil {
		return
	}
	b.addRepeat(l, entry, &built)
	built.field.If = b.includeCondition(l, entry)
	if built.field.If != nil && !goesBack {
		built.bits = unknown
	}
	l.place(entry, built, position, goesBack)
	l.remember(built)
}

// A piece is a field that has been built.
type piece struct {
	field *schema.Field
	bits  int                    // or unknown
	known map[*element]reference // from the field's record, or with no path for the field itself
}

func (l *level) place(entry *element, p piece, position int, goesBack bool) {
	l.at = sum(position, p.bits)
	if !goesBack {
		l.typ.Sequence = append(l.typ.Sequence, p.field)
		l.end = l.at
		return
	}
	if p.bits == unknown || p.field.If != nil && l.at > l.end {
		l.unsupported(entry, "an entry whose size varies, and that overlaps another")
	}
	if l.at > l.end {
		l.addGap(entry, l.at-l.end, nil)
	}
	p.field.Position, p.field.AtBit = schema.Int(int64(position/8)), position%8
	l.typ.Instances = append(l.typ.Instances, p.field)
}

func (l *level) remember(p piece) {
	for e, r := range p.known {
		r.path = append([]string{p.field.Name}, r.path...)
		r.mayLack = r.mayLack || p.field.If != nil
		l.known[e] = r
	}
}

const beyondAnyFrame = 1 << 27 // bits

func product(a, b int) int {
	if a == unknown || b == unknown || int64(a)*int64(b) > beyondAnyFrame {
		return unknown
	}
	return a * b
}

func sum(a, b int) int {
	if a == unknown || b == unknown || a+b > beyondAnyFrame {
		return unknown
	}
	return a + b
}

// locate returns where an entry starts, and how many bits before it nothing reads.
func (b *builder) locate(l *level, entry *element) (position, gap int, isKnown bool) {
	location := entry.child("LocationInContainerInBits")
	offset, from := 0, l.at
	if location != nil && location.child("FixedValue") == nil {
		return unknown, 0, false
	}
	if location != nil {
		offset = b.integer(location.child("FixedValue"), location.child("FixedValue").content())
	}
	switch location.attribute("referenceLocation") {
	case "containerStart":
		from = l.start
		if from == unknown || l.end == unknown {
			return unknown, 0, false
		}
	case "previousEntry", "":
	default:
		return unknown, 0, false
	}
	if from == unknown {
		return unknown, offset, offset >= 0
	}
	return from + offset, from + offset - l.end, from+offset >= 0
}

func (l *level) addGap(entry *element, bits int, condition *schema.Expr) {
	f := &schema.Field{Name: l.uniqueName("gap"), Source: entry.source, Unnamed: true, Content: rawBits(bits), If: condition}
	l.typ.Sequence = append(l.typ.Sequence, f)
	l.end = sum(l.end, bits)
}

func (b *builder) includeCondition(l *level, entry *element) *schema.Expr {
	criteria := entry.child("IncludeCondition")
	if criteria == nil {
		return nil
	}
	condition, _, isKnown := b.match(l, criteria)
	if !isKnown {
		l.unsupported(criteria, "a condition on something that the packet does not have")
	}
	return condition
}

func (b *builder) entry(l *level, entry *element, position int) piece {
	switch entry.tag {
	case "ParameterRefEntry", "ArrayParameterRefEntry":
		return b.parameterEntry(l, entry, position)
	case "ContainerRefEntry":
		return b.containerEntry(l, entry, position)
	case "FixedValueEntry":
		return b.fixedEntry(l, entry, position)
	case "ArgumentRefEntry", "ArrayArgumentRefEntry":
		if b.command != nil {
			return b.argumentEntry(l, entry, position)
		}
	}
	l.unsupported(entry, "an entry of the kind "+printable(entry.tag))
	return piece{}
}

func (b *builder) parameterEntry(l *level, entry *element, position int) piece {
	parameter := b.need(entry, "parameterRef", parameterKind)
	if parameter == nil {
		return piece{}
	}
	if parameter.attribute("parameterTypeRef") == "" {
		l.unsupported(parameter, "a parameter with no type")
		return piece{}
	}
	t := b.dataType(b.need(parameter, "parameterTypeRef", parameterTypeKind), parameterTypeKind)
	p := b.namedValue(l, entry, parameter, b.title(parameterKind, parameter), t, position)
	if b.command != nil {
		b.command.bind(l, parameter, t, p, entry)
	}
	return p
}

// namedValue builds the field of a parameter, an argument or a member. entry may state an array's size.
func (b *builder) namedValue(l *level, entry, named *element, title string, t *dataType, position int) piece {
	if t == nil {
		return piece{}
	}
	f := &schema.Field{Name: l.uniqueName(title), Title: title, Source: entry.source}
	_, _, isRead := l.find(named)
	recurs := isRead && named.tag != "Member"
	bits := b.fill(l, f, t, entry, position)
	if f.Content == nil {
		return piece{}
	}
	b.hasAPID = b.hasAPID || position == apidAt && bits == apidBits
	p := piece{field: f, bits: bits, known: map[*element]reference{named: {of: t}}}
	if recurs {
		markRecurring(f)
	}
	return p
}

// markRecurring passes the mark on to an aggregate's members, which give the readings.
func markRecurring(f *schema.Field) {
	f.Recurs = true
	if t := f.Content.Type; t != nil {
		for _, member := range t.Sequence {
			markRecurring(member)
		}
	}
}

// containerEntry has a container's entries after those of its bases.
func (b *builder) containerEntry(l *level, entry *element, position int) piece {
	c := b.need(entry, "containerRef", containerKind)
	if c == nil || !b.enter(c) {
		return piece{}
	}
	defer b.leave()
	if entry.child("RepeatEntry") != nil {
		position = unknown
	}
	inner := b.newLevel(b.title(containerKind, c), c.source, l, position)
	for _, part := range b.lineage(c) {
		b.addEntries(inner, part)
	}
	f := &schema.Field{Name: l.uniqueName(inner.typ.Name), Source: entry.source, Flat: true, Content: recordOf(inner)}
	if b.command != nil {
		b.command.nest(inner, l, f, entry)
	}
	return piece{field: f, bits: inner.size(), known: inner.known}
}

func recordOf(l *level) *schema.Content {
	return &schema.Content{Name: l.typ.Name, Kind: schema.Record, Type: l.typ}
}

func (l *level) size() int {
	if l.start == unknown || l.end == unknown {
		return unknown
	}
	return l.end - l.start
}

func (b *builder) addRepeat(l *level, entry *element, p *piece) {
	repeat := entry.child("RepeatEntry")
	if repeat == nil {
		return
	}
	if offset := repeat.child("Offset"); offset != nil && offset.child("FixedValue").content() != "0" || b.command != nil {
		l.unsupported(repeat, "a repeat with an offset, or in a command")
	}
	count, fixed := b.integerValue(l, repeat.child("Count"), 0)
	p.bits = b.repeat(l, p.field, count, fixed, p.bits)
	p.known = nil
}

// repeat makes a field a list, and returns its bits. One that is a list already goes into a record.
func (b *builder) repeat(l *level, f *schema.Field, count *schema.Expr, fixed, itemBits int) int {
	if f.Repeat != schema.Once {
		if f.Count.Op != schema.Literal || f.Contexts != nil {
			l.unsupported(&element{source: f.Source}, "an array of arrays whose sizes vary")
			return unknown
		}
		row := b.newLevel(f.Name, f.Source, l, unknown)
		item := *f
		item.Name, item.Title = itemName, ""
		row.typ.Sequence = []*schema.Field{&item}
		*f = schema.Field{Name: f.Name, Title: f.Title, Source: f.Source, Content: recordOf(row)}
	}
	f.Repeat, f.Count = schema.Counted, count
	return product(fixed, itemBits)
}

// itemName is the one member of an array's item that is an array itself.
const itemName = "items"

// find returns how many records outwards an element has been read, and the way to it from there.
func (l *level) find(e *element) (outwards int, r reference, found bool) {
	for ; l != nil; l = l.outer {
		if r, found := l.known[e]; found {
			return outwards, r, true
		}
		outwards++
	}
	return 0, reference{}, false
}
