package station

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/layout/ksy"
	"github.com/satcodec/satcodec/layout/xtce"
)

// Define loads satellites from files, for [Satellites]. Each argument is a Kaitai or XTCE file, or a
// folder of them. PATH#CONTAINER names the root container of XTCE. Each may be CALL=PATH, which also
// makes the frames from that AX.25 call sign the satellite's. A file that is given twice, such as
// alone and in its folder, is one satellite.
//
// If some files of a folder are at fault, it returns the other satellites, and the faults as
// [errors.Join] does. If an argument gives no satellite at all, it returns none, since the others
// would take that one's frames.
func Define(arguments ...string) ([]satcodec.Satellite, error) {
	var all definitions
	var faults []error
	for _, argument := range arguments {
		added, errs := all.add(argument)
		faults = append(faults, errs...)
		if !added {
			return nil, errors.Join(faults...)
		}
	}
	return all.satellites, errors.Join(faults...)
}

// definitions are satellites, with the folder that each came from.
type definitions struct {
	satellites []satcodec.Satellite
	folders    []os.FileInfo
}

func (d *definitions) add(argument string) (added bool, faults []error) {
	call, path := splitCallSign(argument)
	satellites, folder, err := loadPath(path)
	faults = split(err)
	for _, err := range faults {
		// The loaders name a file from its folder on.
		if e := fault.As(err); e != nil && folder != "." {
			e.Layer = fault.Path(folder) + string(filepath.Separator) + e.Layer
		}
	}
	if err == nil && len(satellites) == 0 {
		return false, []error{badPath(path, "no definition", "a file whose name ends in one of "+strings.Join(definitionExtensions(), " "))}
	}
	if call != "" && len(satellites) > 1 {
		return false, append(faults, badPath(path, fault.Count(len(satellites), "satellite"), "one for the call sign "+call))
	}
	for _, s := range satellites {
		if err := d.keep(s, folder, call); err != nil {
			return false, append(faults, err)
		}
	}
	return len(satellites) > 0, faults
}

func badPath(path, found, want string) error {
	return fault.Layer(fault.Path(path)).New(satcodec.ErrUnknown, "", fault.None, found, want)
}

// split undoes errors.Join.
func split(err error) []error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return joined.Unwrap()
	}
	if err == nil {
		return nil
	}
	return []error{err}
}

// splitCallSign takes the whole argument as a path unless it starts with a call sign.
func splitCallSign(argument string) (call, path string) {
	before, after, found := strings.Cut(argument, "=")
	address, err := ax25.ParseAddress(strings.ToUpper(before))
	_, errAsPath := os.Stat(argument)
	if !found || err != nil || errAsPath == nil {
		return "", argument
	}
	return address.String(), after
}

func definitionExtensions() []string { return slices.Concat(ksy.Extensions(), xtce.Extensions()) }

func isXTCE(name string) bool {
	return slices.Contains(xtce.Extensions(), strings.ToLower(filepath.Ext(name)))
}

// splitRoot takes the whole argument as a path if there is such a file.
func splitRoot(argument string) (path, root string) {
	i := strings.LastIndexByte(argument, '#')
	if _, err := os.Stat(argument); err == nil || i < 0 {
		return argument, ""
	}
	return argument[:i], argument[i+1:]
}

// loadPath also returns the folder that the files are in. Its errors name them from there.
func loadPath(argument string) (satellites []satcodec.Satellite, folder string, err error) {
	path, root := splitRoot(argument)
	info, err := os.Stat(path)
	if err != nil {
		return nil, "", errors.New(satcodec.Text(err.Error()).String())
	}
	if info.IsDir() {
		satellites, err = loadFolder(path, root)
		return satellites, filepath.Clean(path), err
	}
	load := ksy.Load
	if isXTCE(path) || root != "" {
		load = xtce.Loader{Root: root}.Load
	}
	folder = filepath.Dir(path)
	s, err := load(os.DirFS(folder), filepath.Base(path))
	if err != nil {
		return nil, folder, err
	}
	return []satcodec.Satellite{s}, folder, nil
}

// loadFolder returns a satellite for each Kaitai file, and one for all the XTCE files.
func loadFolder(path, root string) ([]satcodec.Satellite, error) {
	satellites, err := ksy.LoadFolder(os.DirFS(path), ".")
	entries, _ := os.ReadDir(path) // its error has been reported
	if !slices.ContainsFunc(entries, func(e os.DirEntry) bool { return isXTCE(e.Name()) }) {
		return satellites, err
	}
	whole, errOfXTCE := filepath.Abs(path)
	var s satcodec.Satellite
	if errOfXTCE == nil {
		s, errOfXTCE = xtce.Loader{Root: root, Name: filepath.Base(whole)}.Load(os.DirFS(path), ".")
	}
	if errOfXTCE != nil {
		return satellites, errors.Join(append(split(err), errOfXTCE)...)
	}
	return append(satellites, s), err
}

// keep adds a satellite, or only its call sign if it is there already.
func (d *definitions) keep(s satcodec.Satellite, folder, call string) error {
	info, err := os.Stat(folder)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(d.satellites, func(other satcodec.Satellite) bool {
		return strings.EqualFold(string(other.Format), string(s.Format))
	})
	if i < 0 {
		i = len(d.satellites)
		d.satellites, d.folders = append(d.satellites, s), append(d.folders, info)
	}
	kept := &d.satellites[i]
	switch {
	case !os.SameFile(d.folders[i], info) || kept.Format != s.Format:
		return badPath(folder, "a second satellite called "+fault.Quote(s.Format), "files with different names")
	case kept.CallSign == "":
		kept.CallSign = call
	case call != "":
		kept.OtherCallSigns = append(kept.OtherCallSigns, call)
	}
	return nil
}
