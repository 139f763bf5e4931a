package schema

import (
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// compileMember resolves a name after a dot: as a field, as what every record has, or as a method.
func (c *compiler) compileMember(e *Expr, in context) {
	of := e.Operands[0]
	if len(e.Operands) == 1 {
		e.fields = fieldsNamed(of.Class.Types, e.Name)
	}
	switch {
	case e.fields != nil:
		c.compileAccess(e, in)
	case e.Name == sizeMember:
		c.compileSize(e, c.sizeOfValue(of), 8, in)
	case e.Name == ParentMember || e.Name == rootMember || e.Name == streamMember:
		c.expect(of, in, Record)
		c.compileRelative(e)
	case of.Class.Kind == Record:
		c.fail(e.Source, satcodec.ErrUnknown, in.key, "the name "+fault.Quote(e.Name), "a field of "+namesOf(of.Class.Types))
	default:
		c.compileMethod(e, in)
	}
}

func fieldsNamed(types []*Type, name string) (fields []*Field) {
	for _, t := range types {
		if f := t.byName[name]; f != nil {
			fields = append(fields, f)
		}
	}
	return fields
}

func namesOf(types []*Type) string {
	if len(types) == 0 {
		return "a known type"
	}
	names := make([]string, len(types))
	for i, t := range types {
		names[i] = t.Name
	}
	return strings.Join(names, " or ")
}

func (c *compiler) sizeOfValue(of *Expr) int {
	switch {
	case len(of.fields) == 1:
		return c.sizeOfField(of.fields[0])
	case len(of.Class.Types) == 1 && of.Class.Kind == Record:
		return c.sizeOfType(of.Class.Types[0])
	}
	return variable
}

func (c *compiler) compileAccess(e *Expr, in context) {
	of := e.Operands[0]
	for _, f := range e.fields {
		// The class of a computed value comes from its expression. An instance that is read may
		// occur again in another record, but not in its own.
		if f.Value != nil || f.isInstance && of.Op == Self {
			if f.stage == inProgress {
				c.fail(e.Source, satcodec.ErrSyntax, in.key, f.Name+", which depends on itself", "a value")
			}
			c.compileField(f)
		}
		e.Class = e.Class.or(f.Class)
	}
	if of.Op == Self {
		f := e.fields[0]
		e.run = func(m *machine) value {
			if v := m.values[m.records[m.record].slots+f.slot]; v.kind > pending && !m.tracing {
				return v
			}
			return m.need(m.record, f)
		}
		return
	}
	e.run = func(m *machine) value {
		index, f := m.findField(of.run(m), e.fields)
		if f == nil {
			m.fail(failure{cause: missing, found: e.Name})
			return value{}
		}
		return m.need(index, f)
	}
}

// findField returns the one of some fields that a record has, or nil.
func (m *machine) findField(of value, fields []*Field) (index int, f *Field) {
	if of.kind != Record {
		return none, nil
	}
	t := m.records[of.index()].typ
	for _, f := range fields {
		if f.owner == t {
			return of.index(), f
		}
	}
	return none, nil
}

// need is fieldOf for an expression, which fails without the field.
func (m *machine) need(index int, f *Field) value {
	if v := &m.values[m.records[index].slots+f.slot]; v.kind > pending && !m.tracing {
		return *v
	}
	if m.failed {
		return value{}
	}
	v := m.fieldOf(index, f)
	if v.kind <= pending {
		m.fail(failure{cause: missing, found: f.Name, lacking: m.nodeOf(index, f)})
		return value{}
	}
	return v
}

func (c *compiler) compileRelative(e *Expr) {
	of := e.Operands[0]
	var pick func(*record) int
	switch e.Name {
	case streamMember:
		e.Class = Class{Kind: Stream}
		pick = func(r *record) int { return r.stream }
	case rootMember:
		e.Class = RecordOf()
		for _, t := range of.Class.Types {
			e.Class = e.Class.or(RecordOf(t.Top))
		}
		pick = func(r *record) int { return r.root }
	default:
		e.Class = RecordOf()
		for _, t := range of.Class.Types {
			e.Class = e.Class.or(c.parentOf(t))
		}
		pick = func(r *record) int { return r.parent }
	}
	kind := e.Class.Kind
	e.run = func(m *machine) value {
		index := recordIn(of.run(m))
		if index != none {
			index = pick(&m.records[index])
		}
		if index == none {
			m.fail(failure{cause: missing, found: e.Name})
			return value{}
		}
		return reference(kind, index)
	}
}
