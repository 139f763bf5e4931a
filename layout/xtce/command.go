package xtce

import (
	"cmp"
	"maps"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/schema"
)

// A command is a MetaCommand with all that it has from its bases.
type command struct {
	*builder
	element    *element
	title      string
	definition *schema.Definition
	fault      *satcodec.Error // why it cannot be built

	arguments map[string]*element
	assigned  map[*element][]assignment
	slots     []*slot

	open        *schema.Field // a value that has no size of its own
	header      []fixedField
	lacksLength bool
}

// An assignment is a value that a derived command gives an argument or a parameter, or one of its members.
type assignment struct {
	at      *element
	members []string
	text    string
	isRaw   bool
}

// A slot is a place in the command for the value of an argument or a parameter.
type slot struct {
	named *element
	of    *dataType
	level *level   // whose record the path starts at
	path  []string // to its field
	// mayLack says that a condition decides whether the command has it.
	mayLack bool
}

func (db *database) newCommand(e *element) *command {
	c := &command{builder: db.newBuilder(), element: e, title: db.title(commandKind, e)}
	c.command = c
	c.arguments, c.assigned = map[string]*element{}, map[*element][]assignment{}
	db.checkUnique(e)
	line := db.lineage(e)
	for _, one := range line {
		c.declareArguments(one)
	}
	top := c.newLevel(c.title, e.source, nil, 0)
	containers := c.containersOf(line)
	for _, container := range containers {
		c.assignRestrictions(top, container.child("BaseContainer").child("RestrictionCriteria"))
	}
	top.typ.Fault = cmp.Or(c.takePending(), top.typ.Fault)
	for _, container := range containers {
		c.addEntries(top, container)
	}
	if len(containers) == 0 {
		top.unsupported(e, "a command with no container")
	}
	c.endOpenValue(top)
	c.openHeader()
	c.fault = top.typ.Fault
	c.definition = c.compile(top.typ)
	return c
}

// declareArguments lets an assignment name one of the command's own arguments, if no base has the name.
func (c *command) declareArguments(e *element) {
	own := map[string]*element{}
	for _, list := range e.each("ArgumentList") {
		c.checkList(list.each("Argument"))
		for _, argument := range list.each("Argument") {
			c.needType(argument, "argumentTypeRef", argumentTypeKind)
			own[argument.name()] = argument
		}
	}
	for _, one := range e.child("BaseMetaCommand").child("ArgumentAssignmentList").all() {
		name := one.attribute("argumentName")
		argument := cmp.Or(c.arguments[name], own[name])
		if argument == nil {
			c.miss(one, "argumentName", name, "an argument of a base command")
		}
		c.assigned[argument] = []assignment{{at: one, text: one.attribute("argumentValue")}}
	}
	maps.Copy(c.arguments, own)
}

// containersOf returns the containers of a command, from the first. One that names no base follows
// those of the base command.
func (c *command) containersOf(line []*element) (containers []*element) {
	for _, one := range line {
		own := one.child("CommandContainer")
		if own.child("BaseContainer") != nil {
			containers = nil
		}
		containers = append(containers, c.lineage(own)...)
	}
	return containers
}

// assignRestrictions takes the comparisons that choose a container as values for its base's parameters.
func (c *command) assignRestrictions(top *level, criteria *element) {
	for _, part := range criteria.all() {
		operator := cmp.Or(part.attribute("comparisonOperator"), "==")
		switch {
		case part.tag == "ComparisonList":
			c.assignRestrictions(top, part)
		case part.tag != "Comparison" || operator != "==":
			top.unsupported(part, "a restriction on a command that gives no one value")
		default:
			named, members := c.findValue(top, part, part.attribute("parameterRef"))
			if named == nil {
				c.need(part, "parameterRef", parameterKind)
			}
			one := assignment{at: part, members: members, text: part.attribute("value"), isRaw: !part.flag("useCalibratedValue", true)}
			c.assigned[named] = append(c.assigned[named], one)
		}
	}
}

func (b *builder) argumentEntry(l *level, entry *element, position int) piece {
	argument := b.command.arguments[entry.attribute("argumentRef")]
	if argument == nil {
		b.miss(entry, "argumentRef", entry.attribute("argumentRef"), "an argument of the command")
		return piece{}
	}
	t := b.dataType(b.needType(argument, "argumentTypeRef", argumentTypeKind), argumentTypeKind)
	p := b.namedValue(l, entry, argument, printable(argument.name()), t, position)
	b.command.bind(l, argument, t, p, entry)
	return p
}

// bind notes where a value goes. An assigned one becomes a check, by which the command is told from others.
func (c *command) bind(l *level, named *element, t *dataType, p piece, entry *element) {
	if p.field == nil {
		return
	}
	c.slots = append(c.slots, &slot{named: named, of: t, level: l, path: []string{p.field.Name}, mayLack: entry.child("IncludeCondition") != nil})
	for _, one := range c.assigned[named] {
		f, of := p.field, t
		for _, name := range one.members {
			i := slices.IndexFunc(of.members, func(m *member) bool { return m.name() == name })
			if i < 0 {
				c.refuse(one.at, quote(name), "a member of an aggregate")
				return
			}
			f, of = f.Content.Type.Sequence[i], of.members[i].of
		}
		c.addCheck(f, of, one)
	}
}

func (c *command) addCheck(f *schema.Field, t *dataType, one assignment) {
	raw, err := t.rawValue(one.text, "", one.isRaw)
	if err != nil {
		c.refuse(one.at, quote(one.text), "a value that fits: "+err.Error())
		return
	}
	if t.content == nil || t.hasLeadingSize() {
		return
	}
	constant, ok := t.constant(rawText(raw), true)
	if ok && t.content.Kind != schema.Float {
		f.Check = schema.OneOf(constant.At(one.at.source))
	}
}

// nest puts the field of a container before the paths of the slots in it.
func (c *command) nest(inner, outer *level, f *schema.Field, entry *element) {
	for _, s := range c.slots {
		if s.level == inner {
			s.level, s.path = outer, append([]string{f.Name}, s.path...)
			s.mayLack = s.mayLack || entry.child("IncludeCondition") != nil
		}
	}
}

// endOpenValue gives a value with no size all of the frame but the fields after it.
func (c *command) endOpenValue(top *level) {
	i := slices.Index(top.typ.Sequence, c.open)
	if i < 0 || i == len(top.typ.Sequence)-1 {
		return
	}
	after := 0
	for _, f := range top.typ.Sequence[i+1:] {
		if f.Content.Bits == 0 || f.If != nil || f.Repeat != schema.Once {
			top.unsupported(c.element, "a value with no size before others whose sizes vary")
		}
		after += f.Content.Bits
	}
	stream := func(member string) *schema.Expr {
		return schema.New(schema.Self).At(c.open.Source).Member("_io").Member(member)
	}
	left := schema.New(schema.Subtract, stream("size"), stream("pos"))
	c.open.Content.ToEnd = false
	c.open.Content.Size = schema.New(schema.Subtract, left, schema.Int(int64((after+7)/8)))
}

// describe returns the command as the rest of the library takes it.
func (c *command) describe() satcodec.Command {
	described := satcodec.Command{Name: c.title, Summary: c.element.summary(), LacksLength: c.lacksLength}
	if c.err != nil {
		return described
	}
	r := &recipe{title: c.title, definition: c.definition, fault: c.fault}
	for _, s := range c.slots {
		r.add(s, c.assigned[s.named])
	}
	described.Arguments, described.Build = r.arguments, r.build
	for _, one := range c.lineage(c.element) {
		described.Replies = append(described.Replies, c.repliesIn(one.child("VerifierSet"))...)
		described.Repeatable = described.Repeatable || slices.Contains(one.ancillary("Repeatable"), "true")
	}
	described.Replies = slices.Compact(slices.Sorted(slices.Values(described.Replies)))
	c.pending = nil
	return described
}

// repliesIn returns the containers that some verifiers wait for, with those that derive from them.
func (db *database) repliesIn(verifiers *element) (types []string) {
	var waiting []*element
	for _, verifier := range verifiers.all() {
		if ref := verifier.child("ContainerRef"); ref != nil {
			waiting = append(waiting, db.need(ref, "containerRef", containerKind))
		}
	}
	waiting = slices.DeleteFunc(waiting, func(c *element) bool { return c == nil })
	for ; len(waiting) > 0 && db.err == nil; waiting = waiting[1:] {
		if !waiting[0].flag("abstract", false) {
			types = append(types, db.title(containerKind, waiting[0]))
		}
		waiting = append(waiting, db.derived[waiting[0]]...)
	}
	return types
}
