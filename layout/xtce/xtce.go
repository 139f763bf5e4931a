// Package xtce makes a satellite of a mission's XTCE database. Its telemetry decodes to calibrated
// readings and encodes again, and each MetaCommand is a [satcodec.Command]. Its messages are
// [satcodec.Editable].
//
// Algorithms, verifiers and alarms are not run. docs/xtce.md is the guide.
package xtce

import (
	"cmp"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/schema"
)

// Extensions returns the endings of the names of XTCE files.
func Extensions() []string { return []string{".xml", ".xtce"} }

// Load returns the satellite of a file, or of the XTCE files in a folder, and names it after that
// file or folder.
//
// A fault in the definition is a [*satcodec.Error] whose Layer is the file and the line. A feature
// that is not supported is reported by the container or the command that has it, when that is used.
// So is a reference that leads nowhere, or a name with two definitions, if there are several files:
// see [Unresolved].
func Load(fsys fs.FS, name string) (satcodec.Satellite, error) { return Loader{}.Load(fsys, name) }

// A Loader loads with options.
type Loader struct {
	// Root, if set, names the container that every packet starts with, or the one command to load.
	// Otherwise the roots are the containers that others derive from, or if there are none all those
	// that stand alone.
	Root string
	// Name, if set, is the satellite's. A folder that is given as "." needs one.
	Name string
}

// Load is the function [Load], with the options.
func (l Loader) Load(fsys fs.FS, name string) (satcodec.Satellite, error) {
	files, isFolder := filesOf(fsys, name)
	db := &database{name: path.Base(name), source: schema.Source{File: name}}
	db.firstNamed, db.rivals = map[wholeName]*element{}, map[*element]*element{}
	if !isFolder {
		db.name = strings.TrimSuffix(db.name, path.Ext(name))
	}
	db.name = cmp.Or(l.Name, db.name)
	for _, file := range files {
		db.readFile(fsys, file, isFolder)
	}
	if len(db.systems) == 0 {
		db.fail(db.source, satcodec.ErrUnknown, "", "no SpaceSystem", "XTCE")
	}
	if db.err != nil {
		return satcodec.Satellite{}, db.err
	}
	db.isLenient, db.unresolved = len(db.systems) > 1, map[schema.Source]error{}
	return db.satellite(l.Root)
}

// Unresolved returns the references that lead nowhere in a satellite of several files, and the names
// that have two definitions, in the order of their files and lines.
func Unresolved(s satcodec.Satellite) []error {
	family, ok := s.Definition.(*schema.Family)
	if !ok {
		return nil
	}
	return slices.Clone(family.Faults)
}

func compareSources(a, b schema.Source) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
}

func filesOf(fsys fs.FS, name string) (files []string, isFolder bool) {
	entries, err := fs.ReadDir(fsys, name)
	if err != nil {
		return []string{name}, false // reading it will say what is wrong
	}
	for _, entry := range entries {
		isXTCE := slices.Contains(Extensions(), strings.ToLower(path.Ext(entry.Name())))
		if isXTCE && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			files = append(files, path.Join(name, entry.Name()))
		}
	}
	return files, true
}

func (db *database) satellite(root string) (satcodec.Satellite, error) {
	db.link()
	family := &schema.Family{Claims: claimsOf}
	family.Advice = "one of them named, with -define PATH#NAME or xtce.Loader.Root"
	arePackets := true
	containers, elements := db.roots(root), db.concreteCommands()
	if i := slices.IndexFunc(elements, func(e *element) bool { return db.isCalled(commandKind, e, root) }); i >= 0 {
		containers, elements = nil, elements[i:i+1]
	} else if root != "" && containers == nil {
		db.fail(db.source, satcodec.ErrUnknown, "Root", quote(root), "the name of a command, or of a container that has no base")
	}
	for _, container := range containers {
		b := db.newBuilder()
		top := b.container(container, nil, 0)
		arePackets = arePackets && b.hasAPID
		family.Telemetry = append(family.Telemetry, b.compile(top))
	}
	var commands []satcodec.Command
	for _, element := range elements {
		c := db.newCommand(element)
		commands = append(commands, c.describe())
		family.Commands = append(family.Commands, c.definition)
	}
	if len(family.Telemetry)+len(commands) == 0 {
		db.fail(db.source, satcodec.ErrUnknown, "", "no container and no command", "at least one")
	}
	if db.err != nil {
		return satcodec.Satellite{}, db.err
	}
	for _, source := range slices.SortedFunc(maps.Keys(db.unresolved), compareSources) {
		family.Faults = append(family.Faults, db.unresolved[source])
	}
	s := family.Satellite()
	s.SpacePackets = arePackets && len(family.Telemetry) > 0
	if commands != nil {
		s.Commands = func() []satcodec.Command { return slices.Clone(commands) }
	}
	return s, nil
}
