package schema

import (
	"errors"
	"io"
	"io/fs"
)

// ReadFile reads a definition of up to so many bytes. It refuses a device or a pipe, which may never end.
func ReadFile(fsys fs.FS, name string, most int) ([]byte, error) {
	info, err := fs.Stat(fsys, name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, &fs.PathError{Op: "read", Path: name, Err: errors.New("not a regular file")}
	}
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, int64(most)+1))
	if len(text) > most {
		return nil, &fs.PathError{Op: "read", Path: name, Err: errors.New("too large")}
	}
	return text, err
}
