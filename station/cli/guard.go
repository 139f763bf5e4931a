package cli

import (
	"io"
	"iter"
	"os"
	"slices"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio/audio"
)

// guard refuses a run that would write to one of its inputs, or replace a file of another
// kind. It covers standard output and standard error, as well as the outputs that it is
// given. The inputs are files, folders, and "-" for standard input.
//
// Files are compared by identity, so links and other spellings of a path make no difference.
// Only regular files can be harmed: a terminal, a pipe or /dev/null may be on both sides.
func (j *job) guard(inputs []string, outputs ...output) error {
	written := j.writtenFiles(outputs)
	if len(written) == 0 {
		return nil
	}
	var refusal error
	for in := range j.inputFiles(slices.Concat(inputs, j.definitionPaths)) {
		if os.SameFile(in.info, regularFile(j.stderr)) && in.info.Size() > 0 {
			j.divertStderr()
			return misusef("standard error would be written into %s", in.name)
		}
		i := slices.IndexFunc(written, func(w writtenFile) bool { return os.SameFile(w.info, in.info) })
		if i >= 0 && refusal == nil {
			refusal = written[i].refuse(in)
		}
	}
	if refusal != nil {
		return refusal
	}
	for _, o := range outputs {
		if err := o.checkKind(); err != nil {
			return err
		}
		if err := o.checkSiblings(inputs); err != nil {
			return err
		}
	}
	return nil
}

// divertStderr keeps even the refusal out of an input that standard error leads to.
func (j *job) divertStderr() {
	j.stderr = j.stdout
	if regularFile(j.stdout) != nil {
		j.stderr = io.Discard
	}
}

// A writtenFile is a regular file that exists, and that the run would write to.
type writtenFile struct {
	name     string // the flag, or the stream
	isStream bool
	info     os.FileInfo
}

func (j *job) writtenFiles(outputs []output) []writtenFile {
	files := []writtenFile{
		{name: "standard output", isStream: true, info: regularFile(j.stdout)},
		{name: "standard error", isStream: true, info: regularFile(j.stderr)},
	}
	for _, o := range outputs {
		files = append(files, writtenFile{name: o.flag, info: o.existing()})
	}
	return slices.DeleteFunc(files, func(f writtenFile) bool { return f.info == nil || !f.info.Mode().IsRegular() })
}

func (w writtenFile) refuse(in inputFile) error {
	switch {
	case !w.isStream:
		return misusef("%s would replace %s", w.name, in.name)
	case in.info.Size() == 0:
		return misusef("%s goes to %s; it is empty, as the shell's > leaves a file before the command starts", w.name, in.name)
	}
	return misusef("%s would be written into %s", w.name, in.name)
}

// An inputFile is a file that the run would read.
type inputFile struct {
	name string // for a refusal
	info os.FileInfo
}

// inputFiles yields the files that some paths stand for. It passes over those that cannot
// be found, which the reading reports.
func (j *job) inputFiles(paths []string) iter.Seq[inputFile] {
	return func(yield func(inputFile) bool) {
		for _, path := range paths {
			if path == standardStream {
				info := regularFile(j.stdin)
				if info != nil && !yield(inputFile{"the file on standard input", info}) {
					return
				}
				continue
			}
			for file, err := range capture.Files(path) {
				if err != nil {
					continue
				}
				for _, name := range withPartner(file) {
					info, err := os.Stat(name)
					if err == nil && !yield(inputFile{inputName(name, path, file != path), info}) {
						return
					}
				}
			}
		}
	}
}

// withPartner returns the files that are read when one is named.
func withPartner(file string) []string {
	if metadata, data, ok := audio.SigMFPair(file); ok {
		return []string{metadata, data}
	}
	return []string{file}
}

// inputName describes a file, which was found by way of an argument.
func inputName(file, argument string, inFolder bool) string {
	if !inFolder {
		return "the input " + fault.Path(file)
	}
	return fault.Path(file) + ", a file of the input folder " + fault.Path(argument)
}

// regularFile returns the regular file behind a reader or a writer, or nil.
func regularFile(stream any) os.FileInfo {
	file, ok := stream.(*os.File)
	if !ok {
		return nil
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return info
}

// orStandardInput returns the inputs of a command that reads standard input if it is given none.
func orStandardInput(paths []string) []string {
	if len(paths) == 0 {
		return []string{standardStream}
	}
	return paths
}
