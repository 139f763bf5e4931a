// Package atomicfile replaces files so that a crash leaves the old content or the new.
package atomicfile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// newFileMode is narrowed by the umask.
const newFileMode = 0o666

// A File is the new content of a path. It lies in a temporary file beside the path until
// Commit. A path that cannot be replaced, such as a pipe or /dev/null, is written in place.
type File struct {
	file    *os.File
	path    string
	inPlace bool
	closed  bool
	err     error // of the first write that failed
}

// Write replaces the content of a path with data.
func Write(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	_, _ = f.Write(data) // Commit reports a failure
	return f.Commit()
}

// Create begins the new content of a path. Links are followed, and a file that is replaced
// keeps its mode. Create also clears the folder of the temporary files of killed programs.
func Create(path string) (*File, error) {
	if !isReplaceable(path) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, newFileMode)
		if err != nil {
			return nil, err
		}
		return &File{file: file, path: path, inPlace: true}, nil
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	file, err := createBeside(path)
	if err != nil {
		return nil, writeError(path, err)
	}
	return &File{file: file, path: path}, nil
}

// isReplaceable reports whether a path is a regular file, or is free for one.
func isReplaceable(path string) bool {
	// These stand for a file that is already open, whose owner would not see a new one.
	if dir := filepath.Dir(path); dir == "/dev" || dir == "/dev/fd" || dir == "/proc/self/fd" {
		return false
	}
	if _, err := os.Lstat(path); err != nil {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// createBeside returns a temporary file in the folder of a path, with the mode of that path.
func createBeside(path string) (*os.File, error) {
	dir := filepath.Dir(path)
	old, err := os.Stat(path)
	if err != nil {
		return createTemporary(dir, newFileMode)
	}
	if err := checkWritable(path); err != nil {
		return nil, err
	}
	file, err := createTemporary(dir, old.Mode().Perm())
	if err != nil {
		return nil, err
	}
	_ = file.Chmod(old.Mode().Perm()) // undoes the umask; some file systems have no modes
	return file, nil
}

// checkWritable respects a read-only file, which a rename would replace all the same.
func checkWritable(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// Write adds to the content. Once it has failed, so does Commit.
func (f *File) Write(p []byte) (int, error) {
	if f.err != nil {
		return 0, f.err
	}
	n, err := f.file.Write(p)
	f.err = writeError(f.path, err)
	return n, f.err
}

// Seek moves within the new content.
func (f *File) Seek(offset int64, whence int) (int64, error) { return f.file.Seek(offset, whence) }

// Commit closes the file, and gives the path its new content once that is on the disk.
// After an error, the path has its old content.
func (f *File) Commit() error {
	if f.inPlace {
		f.closed = true
		return cmp.Or(f.err, f.file.Close())
	}
	defer f.Discard()
	if f.err != nil {
		return f.err
	}
	if err := f.file.Sync(); err != nil {
		return writeError(f.path, err)
	}
	if err := renameAndClose(f.file, f.path); err != nil {
		return writeError(f.path, err)
	}
	f.closed = true
	return nil
}

// Discard closes the file, and leaves the path as it was. It does nothing after Commit.
func (f *File) Discard() {
	if f.closed {
		return
	}
	f.closed = true
	_ = f.file.Close() // the content is not wanted
	if !f.inPlace {
		_ = os.Remove(f.file.Name()) // or else the next save does
	}
}

// writeError names the path in an error, in place of the temporary file.
func writeError(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "write", Path: path, Err: cmp.Or(errors.Unwrap(err), err)}
}
