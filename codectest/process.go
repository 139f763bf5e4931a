package codectest

import (
	"bufio"
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"io"
	"os/exec"
	"time"
)

// A process is one start of a program.
type process struct {
	cmd     *exec.Cmd
	stdin   io.WriteCloser
	lines   chan output // closed when its output ends
	stopped chan struct{}
	stderr  tail
}

type output struct {
	line    []byte
	tooMuch bool
}

// A tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const size = 4096
	*t = append(*t, p[max(len(p)-size, 0):]...)
	*t = (*t)[max(len(*t)-size, 0):]
	return len(p), nil
}

func startProcess(command []string) (*process, error) {
	p := &process{cmd: exec.Command(command[0], command[1:]...), lines: make(chan output, 1), stopped: make(chan struct{})}
	p.cmd.Stderr, p.cmd.WaitDelay = &p.stderr, time.Second
	isolate(p.cmd)
	stdout, err := p.cmd.StdoutPipe()
	if err == nil {
		p.stdin, err = p.cmd.StdinPipe()
	}
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	go p.read(bufio.NewReaderSize(stdout, MaxAnswer))
	return p, nil
}

func (p *process) read(r *bufio.Reader) {
	defer close(p.lines)
	for {
		line, err := r.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return
		}
		line = bytes.Clone(line)
		rest, _ := r.Peek(r.Buffered())
		select {
		case p.lines <- output{line, err != nil || len(rest) > 0}:
		case <-p.stopped:
			return
		}
	}
}

// send does not wait, since the program may not be reading. If the write fails,
// the missing answer tells.
func (p *process) send(frame []byte) {
	go func() { _, _ = p.stdin.Write(append(hex.AppendEncode(nil, frame), '\n')) }()
}

func (p *process) receive(ctx context.Context, wait time.Duration) (line []byte, failure Cause) {
	timer := time.NewTimer(wait)
	defer timer.Stop()
	select {
	case out, open := <-p.lines:
		if !open {
			return nil, Crashes
		} else if out.tooMuch || len(p.lines) > 0 {
			return nil, Floods
		}
		return out.line, ""
	case <-timer.C:
	case <-ctx.Done():
	}
	return nil, Hangs
}

// answersAtTheEnd reports whether an answer was only held up in a buffer.
func (p *process) answersAtTheEnd(ctx context.Context, wait time.Duration) bool {
	_ = p.stdin.Close() // if that fails, no answer comes
	line, _ := p.receive(ctx, wait)
	return line != nil
}

// stop ends the process and its children. It returns how it ended, and the line
// of its standard error that most likely says why.
func (p *process) stop() string {
	const grace = 200 * time.Millisecond
	close(p.stopped)
	_ = p.stdin.Close() // it is killed anyway
	timer := time.AfterFunc(grace, func() { kill(p.cmd) })
	_ = p.cmd.Wait() // its state says how it ended
	timer.Stop()
	kill(p.cmd)
	text := bytes.TrimSpace(p.stderr)
	last := text[bytes.LastIndexByte(text, '\n')+1:]
	if at := bytes.Index(text, []byte("panic")); at >= 0 {
		last, _, _ = bytes.Cut(text[at:], []byte("\n")) // Go and Rust say it first
	}
	return string(bytes.TrimSuffix(append([]byte(p.cmd.ProcessState.String()+": "), last...), []byte(": ")))
}
