package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"time"
)

var errStalled = errors.New("standard output is not being read, so the rest is not written")

// mayStall reports whether a writer is a pipe, a terminal or the like.
func mayStall(w io.Writer) bool {
	_, isFile := w.(*os.File)
	return isFile && regularFile(w) == nil
}

// An impatientWriter stops waiting for a write a second after its context has ended. A
// write to a pipe cannot be interrupted, so it runs on a goroutine that can be abandoned.
type impatientWriter struct {
	ctx context.Context
	w   io.Writer
}

func (w impatientWriter) Write(p []byte) (int, error) {
	const patience = time.Second
	var n int
	var err error
	written := make(chan struct{})
	go func() {
		defer close(written)
		n, err = w.w.Write(p)
	}()
	select {
	case <-written:
		return n, err
	case <-w.ctx.Done():
	}
	select {
	case <-written:
		return n, err
	case <-time.After(patience):
		return 0, errStalled
	}
}
