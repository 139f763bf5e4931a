package audio

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os/exec"
	"path/filepath"
	"sync"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A converter is a running ffmpeg or sox.
type converter struct {
	output io.Reader
	// wait waits for the program to end, and returns why if it failed. It may be called again.
	wait func() error
	kill context.CancelFunc
}

func startConverter(ctx context.Context, input *watchedSource, program string, arguments []string) (*converter, error) {
	running, kill := context.WithCancel(ctx)
	var complaint firstWords
	cmd := exec.CommandContext(running, program, arguments...)
	cmd.Stderr = &complaint
	cmd.WaitDelay = time.Second // a wrapper script's child may keep the pipes open
	stdin, stdout, err := startWithPipes(cmd)
	if err != nil {
		kill()
		return nil, err
	}
	// With the source as cmd.Stdin, cmd.Wait would wait for a read that is stalled.
	go func() {
		_, _ = io.Copy(stdin, input) // input keeps a read's error, and the exit status explains a write's
		_ = stdin.Close()
	}()
	wait := sync.OnceValue(func() error {
		exit := cmd.Wait()
		if err := input.readError(); err != nil {
			return err // the program saw only a file that ended early
		}
		if exit == nil {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		said := satcodec.Text(bytes.TrimSpace(complaint)).String()
		found := "a file that " + filepath.Base(program) + " could not decode (" + said + ")"
		return layer.Syntax("", fault.None, found, "a sound recording")
	})
	return &converter{output: stdout, wait: wait, kill: kill}, nil
}

func startWithPipes(cmd *exec.Cmd) (stdin io.WriteCloser, stdout io.Reader, err error) {
	stdin, err = cmd.StdinPipe()
	if err != nil {
		return nil, nil, err
	}
	stdout, err = cmd.StdoutPipe()
	if err != nil {
		return nil, nil, err
	}
	return stdin, stdout, cmd.Start()
}

func (c *converter) stop() {
	c.kill()
	_ = c.wait() // it was killed
}

// firstWords keeps the start of what a program prints.
type firstWords []byte

func (w *firstWords) Write(p []byte) (int, error) {
	const most = 200
	*w = append(*w, p[:min(len(p), most-len(*w))]...)
	return len(p), nil
}

// A watchedSource notes how a file ends, as the file goes to a converter.
type watchedSource struct {
	source io.Reader

	mu  sync.Mutex // the program may end while the source is still being read
	cut cutDetector
	err error
}

func (w *watchedSource) Read(p []byte) (int, error) {
	n, err := w.source.Read(p)
	w.mu.Lock()
	defer w.mu.Unlock()
	_, _ = w.cut.Write(p[:n]) // it never fails
	if !errors.Is(err, io.EOF) {
		w.err = err
	}
	return n, err
}

func (w *watchedSource) readError() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.err
}

func (w *watchedSource) checkCut(seconds float64) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.cut.check(seconds)
}
