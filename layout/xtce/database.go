package xtce

import (
	"cmp"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// A database is the space systems of one satellite. It keeps the first fault, and goes on without harm.
type database struct {
	name    string
	source  schema.Source
	systems []*system // the outermost of each file

	named     map[kind][]*element // in the order of the files
	owners    map[kind]map[string]map[string]bool
	derived   map[*element][]*element // the containers that have each as their base
	dataTypes map[*element]*dataType
	isPart    map[*element]bool // another container has it as an entry

	firstNamed map[wholeName]*element
	rivals     map[*element]*element // another definition of the same name

	// Where several files refer to one another, a reference that leads nowhere, or to rivals, spoils only what has it.
	isLenient  bool
	unresolved map[schema.Source]error
	pending    *satcodec.Error // the first that nothing has been spoilt for yet

	bytes, elements, fields int
	err                     error
}

// A kind is a sort of thing that has a name.
type kind string

const (
	parameterKind     kind = "a parameter"
	parameterTypeKind kind = "a parameter type"
	argumentTypeKind  kind = "an argument type"
	containerKind     kind = "a container"
	commandKind       kind = "a command"
)

// A system is a SpaceSystem.
type system struct {
	name, path string
	outer      *system
	inner      map[string]*system
	members    map[kind]map[string]*element
}

func (db *database) fail(at schema.Source, kind satcodec.Kind, key, found, want string) {
	if db.err == nil {
		db.err = at.Error(kind, printable(key), found, want)
	}
}

// miss reports a reference that leads nowhere.
func (db *database) miss(e *element, key, reference, want string) {
	db.spoil(e.source, satcodec.ErrUnknown, key, "a reference to "+quote(reference), want)
}

// spoil reports a fault that, among several files, spoils only what is being built.
func (db *database) spoil(at schema.Source, kind satcodec.Kind, key, found, want string) {
	if !db.isLenient {
		db.fail(at, kind, key, found, want)
		return
	}
	err := at.Error(kind, printable(key), found, want)
	db.unresolved[at] = err
	db.pending = cmp.Or(db.pending, fault.As(err))
}

func (db *database) takePending() (err *satcodec.Error) {
	err, db.pending = db.pending, nil
	return err
}

func (db *database) refuse(e *element, found, want string) {
	db.fail(e.source, satcodec.ErrSyntax, e.tag, found, want)
}

func (db *database) newSystem(e *element, outer *system) *system {
	s := &system{name: e.name(), path: "/" + e.name(), outer: outer, inner: map[string]*system{}, members: map[kind]map[string]*element{}}
	if outer != nil {
		s.path = outer.path + s.path
	}
	for _, part := range e.all() {
		if part.tag == "SpaceSystem" {
			s.inner[part.name()] = db.newSystem(part, s)
			continue
		}
		s.adopt(part)
		for _, set := range part.all() {
			db.declareSet(s, set)
		}
	}
	return s
}

func (s *system) adopt(e *element) {
	e.system = s
	for _, c := range e.children {
		s.adopt(c)
	}
}

func (db *database) declareSet(s *system, set *element) {
	kinds := map[string]kind{
		"ParameterSet": parameterKind, "ParameterTypeSet": parameterTypeKind, "ArgumentTypeSet": argumentTypeKind,
		"ContainerSet": containerKind, "CommandContainerSet": containerKind, "MetaCommandSet": commandKind,
	}
	k, isSet := kinds[set.tag]
	for _, e := range set.all() {
		if isSet && e.name() != "" {
			db.noteName(wholeName{kind: k, path: s.path + "/" + e.name()}, e)
			db.declare(s, k, e)
		}
		own := e.child("CommandContainer")
		if own.name() != "" {
			db.noteName(wholeName{kind: containerKind, path: s.path + "/" + own.name()}, own)
		}
		if own != nil && s.members[containerKind][own.name()] == nil {
			db.declare(s, containerKind, own)
		}
	}
}

func (db *database) declare(s *system, k kind, e *element) {
	if db.named == nil {
		db.named, db.owners = map[kind][]*element{}, map[kind]map[string]map[string]bool{}
	}
	if s.members[k] == nil {
		s.members[k] = map[string]*element{}
	}
	if db.owners[k] == nil {
		db.owners[k] = map[string]map[string]bool{}
	}
	if db.owners[k][e.name()] == nil {
		db.owners[k][e.name()] = map[string]bool{}
	}
	s.members[k][e.name()] = e
	db.named[k] = append(db.named[k], e)
	if e.tag != "CommandContainer" {
		db.owners[k][e.name()][s.path] = true
	}
}

// title returns an element's name. If one in another system has that name too, or if a command has
// the name of a container, it is the whole path.
func (db *database) title(k kind, e *element) string {
	isShared := len(db.owners[k][e.name()]) > 1 || k == commandKind && len(db.owners[containerKind][e.name()]) > 0
	if isShared {
		return printable(e.system.path + "/" + e.name())
	}
	return printable(e.name())
}

// find resolves a reference from an element, or returns nil. A relative one is tried in the
// element's system, and then in each around it.
func (db *database) find(from *element, k kind, reference string) *element {
	steps := strings.Split(reference, "/")
	way, name := steps[:len(steps)-1], steps[len(steps)-1]
	outermost := from.system
	for s := from.system; s != nil; s = s.outer {
		if !strings.HasPrefix(reference, "/") {
			if found := db.findFrom(s, way, k, name); found != nil {
				return found
			}
		}
		outermost = s
	}
	return db.findAtTop(outermost, way, k, name)
}

func (db *database) findFrom(s *system, way []string, k kind, name string) *element {
	for i, step := range way {
		switch {
		case step == ".." && s.outer == nil:
			return db.findAtTop(s, way[i+1:], k, name)
		case step == "..":
			s = s.outer
		case step != "." && step != "":
			s = s.inner[step]
		}
		if s == nil {
			return nil
		}
	}
	return s.members[k][name]
}

// findAtTop starts among the files' systems. Several may have one name, so it tries one's own first.
func (db *database) findAtTop(own *system, way []string, k kind, name string) *element {
	way = slices.DeleteFunc(slices.Clone(way), func(step string) bool { return step == "" })
	for _, s := range append([]*system{own}, db.systems...) {
		if len(way) > 0 && s.name == way[0] {
			if found := db.findFrom(s, way[1:], k, name); found != nil {
				return found
			}
		}
	}
	return nil
}

// need resolves the reference in an element's attribute. One that leads nowhere, or to rivals, is a fault.
func (db *database) need(e *element, attribute string, k kind) *element {
	found := db.find(e, k, e.attribute(attribute))
	if found == nil {
		db.miss(e, attribute, e.attribute(attribute), "the name of "+string(k))
	}
	db.checkUnique(found)
	return found
}

// quote does not cut a name, whose end matters most.
func quote(name string) string {
	const longest = 200
	if len(name) > longest {
		return fault.Quote(name)
	}
	return `"` + printable(name) + `"`
}

// baseOf returns the container or the command that one derives from, or nil.
func (db *database) baseOf(e *element) *element {
	if base := e.child("BaseMetaCommand"); base != nil {
		return db.need(base, "metaCommandRef", commandKind)
	}
	base := e.child("BaseContainer")
	if base == nil {
		return nil
	}
	// Yamcs takes a command's name for that of its container.
	command := db.find(base, commandKind, base.attribute("containerRef"))
	if command != nil && db.find(base, containerKind, base.attribute("containerRef")) == nil {
		db.checkUnique(command)
		return command.child("CommandContainer")
	}
	return db.need(base, "containerRef", containerKind)
}

// lineage returns a container or a command after all that it derives from.
func (db *database) lineage(e *element) (all []*element) {
	for ; e != nil; e = db.baseOf(e) {
		if slices.Contains(all, e) || len(all) == mostNesting {
			db.refuse(e, quote(e.name())+", which derives from itself or from too many", "a base that ends")
			break
		}
		all = append(all, e)
	}
	slices.Reverse(all)
	return all
}

// link checks the names, and the references that every container, parameter and command makes, used or not.
func (db *database) link() {
	db.dataTypes = map[*element]*dataType{}
	db.derived, db.isPart = map[*element][]*element{}, map[*element]bool{}
	for _, k := range []kind{parameterTypeKind, argumentTypeKind, parameterKind, containerKind, commandKind} {
		for _, e := range db.named[k] {
			// Commands often give their own containers one name, which matters only if something refers to it.
			if e.tag != "CommandContainer" {
				db.checkUnique(e)
			}
		}
	}
	for _, c := range db.named[containerKind] {
		line := db.lineage(c)
		if len(line) > 1 && c.tag == "SequenceContainer" {
			base := line[len(line)-2]
			db.derived[base] = append(db.derived[base], c)
		}
		for _, entry := range c.child("EntryList").all() {
			switch entry.tag {
			case "ContainerRefEntry":
				db.isPart[db.need(entry, "containerRef", containerKind)] = true
			case "ParameterRefEntry", "ArrayParameterRefEntry":
				db.need(entry, "parameterRef", parameterKind)
			}
		}
	}
	for _, p := range db.named[parameterKind] {
		if p.attribute("parameterTypeRef") != "" {
			db.need(p, "parameterTypeRef", parameterTypeKind)
		}
	}
	for _, c := range db.named[commandKind] {
		db.lineage(c)
	}
	db.pending = nil
}

func (db *database) isCalled(k kind, e *element, name string) bool {
	return name == db.title(k, e) || name == e.system.path+"/"+e.name()
}

// roots returns the containers that a packet may start with: the one that is named, if any is.
func (db *database) roots(named string) []*element {
	var bases, loners []*element
	seen := map[string]bool{}
	for _, c := range db.named[containerKind] {
		title := db.title(containerKind, c)
		isRoot := c.tag == "SequenceContainer" && c.child("BaseContainer") == nil && !seen[title]
		switch {
		case isRoot && db.isCalled(containerKind, c, named):
			return []*element{c}
		case isRoot && len(db.derived[c]) > 0:
			bases = append(bases, c)
		case isRoot && !db.isPart[c] && !c.flag("abstract", false):
			loners = append(loners, c)
		}
		seen[title] = seen[title] || isRoot
	}
	if named != "" {
		return nil
	}
	if bases != nil {
		return bases
	}
	return loners
}

// concreteCommands returns the commands that can be sent. Of two with one path, the first stands for both.
func (db *database) concreteCommands() (commands []*element) {
	seen := map[string]bool{}
	for _, c := range db.named[commandKind] {
		title := db.title(commandKind, c)
		if !c.flag("abstract", false) && !seen[title] {
			seen[title] = true
			commands = append(commands, c)
		}
	}
	return commands
}
