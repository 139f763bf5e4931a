package cli

import (
	"bufio"
	"io"
	"sync"
	"time"
)

const (
	// busyDelay is how long output waits in its buffer while much of it comes.
	busyDelay = 10 * time.Millisecond
	// busyWrites is how many writes between two flushes show that.
	busyWrites = 4
)

// A console is the writer of standard output, and also takes the lines for standard error. It
// keeps the two in order, and flushes them by itself, so an archive is written in large pieces
// and a live frame at once. Any goroutine may use it.
type console struct {
	mu          sync.Mutex
	out, errors *bufio.Writer
	progress    progress
	flusher     *time.Timer   // nil unless a flush is due
	writes      int           // since the last flush
	delay       time.Duration // 0 unless the console is busy, since a program may wait for each answer
}

func newConsole(stdout, stderr io.Writer) *console {
	const bufferSize = 64 << 10
	return &console{
		out:      bufio.NewWriterSize(stdout, bufferSize),
		errors:   bufio.NewWriterSize(stderr, bufferSize),
		progress: newProgress(stderr),
	}
}

func (c *console) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = c.errors.Flush() // there is nowhere to report its error
	c.flushSoon()
	return c.out.Write(p)
}

// complain writes a line to standard error.
func (c *console) complain(line []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = c.out.Flush() // it keeps its error for err
	c.progress.clear()
	c.flushSoon()
	_, _ = c.errors.Write(line)
	_ = c.errors.WriteByte('\n')
}

func (c *console) flushSoon() {
	c.writes++
	if c.flusher == nil {
		c.flusher = time.AfterFunc(c.delay, func() { _ = c.Flush() })
	}
}

// Flush writes what is waiting, and returns the output's error.
func (c *console) Flush() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.flusher != nil {
		c.flusher.Stop()
		c.flusher = nil
	}
	c.delay = 0
	if c.writes >= busyWrites {
		c.delay = busyDelay
	}
	c.writes = 0
	_ = c.errors.Flush()
	return c.out.Flush()
}

// err returns the output's first error.
func (c *console) err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	_, err := c.out.Write(nil)
	return err
}

func (c *console) showProgress(input string, done, size int64, frames int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.errors.Buffered() == 0 {
		c.progress.show(input, done, size, frames)
	}
}

// close is Flush for the last time.
func (c *console) close() error {
	err := c.Flush()
	c.progress.clear()
	return err
}
