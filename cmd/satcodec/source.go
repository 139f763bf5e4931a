package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
)

// A source is an open input. Reading it writes out the results so far, so that
// none wait on a live stream, and gives up when the job is stopped.
type source struct {
	j          *job
	name       string // safe to print
	r          io.Reader
	done, size int64 // size is 0 unless it is a regular file
	buf        []byte
}

func (j *job) newSource(name string, r io.Reader) *source {
	s := &source{j: j, name: printable(name), r: r}
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			s.size = info.Size()
		}
	}
	return s
}

// printable escapes a file's name, but for the backslashes of a Windows path.
func printable(name string) string {
	return strings.ReplaceAll(satcodec.Text(name).String(), `\\`, `\`)
}

func (s *source) Read(p []byte) (int, error) {
	_ = s.j.out.Flush() // stopped reports a failure
	if err := s.j.stopped(); err != nil {
		return 0, err
	}
	if s.size > 0 {
		n, err := s.r.Read(p)
		s.done += int64(n)
		s.j.progress.show(s.name, s.done, s.size, sum(s.j.tally.frames))
		return n, err
	}
	// A read of a pipe or a terminal cannot be interrupted, only abandoned.
	if len(s.buf) < len(p) {
		s.buf = make([]byte, len(p))
	}
	var n int
	result := make(chan error, 1)
	go func(buf []byte) {
		var err error
		n, err = s.r.Read(buf)
		result <- err
	}(s.buf[:len(p)])
	select {
	case err := <-result:
		return copy(p, s.buf[:n]), err
	case <-s.j.ctx.Done():
		return 0, s.j.ctx.Err()
	}
}

// eachSource reads the files and folders named, or standard input. An input that
// cannot be read is a failure, and costs no other.
func (j *job) eachSource(paths []string, read func(*source) error) error {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	for _, path := range paths {
		if path == "-" {
			j.finish("stdin", read(j.newSource("stdin", j.stdin)))
			continue
		}
		files := 0
		for name, err := range capture.Files(path) {
			if files++; err == nil {
				err = j.readFile(name, read)
			}
			if j.finish(printable(name), err); j.stopped() != nil {
				return j.stopped()
			}
		}
		if files == 0 {
			j.fail(printable(path), errors.New("the folder holds no file"))
		}
	}
	return j.stopped()
}

func (j *job) readFile(name string, read func(*source) error) error {
	f, err := os.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	return read(j.newSource(name, f))
}

func (j *job) finish(name string, err error) {
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	if err != nil && j.stopped() == nil {
		j.fail(name, err)
	}
}
