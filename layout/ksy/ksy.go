// Package ksy makes a satellite of a Kaitai Struct file, such as those that SatNOGS keeps. The
// satellite decodes, encodes and gives reference vectors like one that is written in Go, and its
// messages are [satcodec.Editable].
//
// It takes the Kaitai language of version 0.11, with SatNOGS's ":field" lines and process
// routines, and calculates as Python does. docs/definitions.md is the guide.
package ksy

import (
	"errors"
	"io/fs"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

const extension = ".ksy"

// Extensions returns the endings of the names of Kaitai files.
func Extensions() []string { return []string{extension} }

// Load returns the satellite of a file, and names it after that file. It reads no others but
// those that the file imports, which must lie below the same folder.
//
// A fault in the definition is a [*satcodec.Error] whose Layer is the file and the line.
func Load(fsys fs.FS, name string) (satcodec.Satellite, error) {
	return newLoader(fsys, name).load()
}

// LoadFolder returns the satellites of the Kaitai files in a folder, in order of name. It leaves
// out the folders below, and the files that only serve others as imports.
//
// If some files are at fault, it returns the satellites of the others, and the faults as
// [errors.Join] does.
func LoadFolder(fsys fs.FS, dir string) ([]satcodec.Satellite, error) {
	entries, err := fs.ReadDir(fsys, dir)
	if err != nil {
		return nil, err
	}
	var loaders []*loader
	for _, entry := range entries {
		isHidden := strings.HasPrefix(entry.Name(), ".")
		if strings.EqualFold(path.Ext(entry.Name()), extension) && !entry.IsDir() && !isHidden {
			loaders = append(loaders, newLoader(fsys, path.Join(dir, entry.Name())))
		}
	}
	satellites := make([]satcodec.Satellite, len(loaders))
	faults := make([]error, len(loaders))
	var group sync.WaitGroup
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	for i, l := range loaders {
		group.Add(1)
		cores <- struct{}{}
		go func() {
			defer group.Done()
			satellites[i], faults[i] = l.load()
			<-cores
		}()
	}
	group.Wait()
	for i, l := range loaders {
		if l.servesAnyOf(loaders) {
			satellites[i], faults[i] = satcodec.Satellite{}, nil
		}
	}
	isMissing := func(s satcodec.Satellite) bool { return s.Definition == nil }
	return slices.DeleteFunc(satellites, isMissing), errors.Join(faults...)
}

// servesAnyOf reports whether a file names no readings, and is imported by one that it does not import.
func (l *loader) servesAnyOf(others []*loader) bool {
	return !l.namesReadings && slices.ContainsFunc(others, func(other *loader) bool {
		return slices.Contains(other.opened, l.name) && !slices.Contains(l.opened, other.name)
	})
}

// Unresolved returns an error for each line ":field NAME: PATH" whose path leads to no value in
// any frame. Such a line never gives a reading. A satellite that is not from a Kaitai file has none.
func Unresolved(s satcodec.Satellite) (faults []error) {
	definition, ok := s.Definition.(*schema.Definition)
	if !ok {
		return nil
	}
	for _, naming := range definition.Unresolved() {
		path := fault.Quote(strings.Join(naming.Path, "."))
		faults = append(faults, naming.Source.Error(satcodec.ErrUnknown, naming.Name, path, "the path of a value"))
	}
	return faults
}
