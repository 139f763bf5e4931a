package codectest

import (
	"bufio"
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"io"
	"os/exec"
	"strings"
	"time"
)

// A process is one start of a program.
type process struct {
	cmd     *exec.Cmd
	stdin   io.WriteCloser
	lines   chan output // closed when its output ends
	stopped chan struct{}
	stderr  lastBytes
}

type output struct {
	line    []byte
	tooMuch bool
}

// lastBytes keeps the end of what is written to it.
type lastBytes []byte

func (b *lastBytes) Write(p []byte) (int, error) {
	const size = 4096
	*b = append(*b, p...)
	if excess := len(*b) - size; excess > 0 {
		*b = (*b)[excess:]
	}
	return len(p), nil
}

func startProcess(command []string) (*process, error) {
	p := &process{
		cmd:     exec.Command(command[0], command[1:]...),
		lines:   make(chan output, 1),
		stopped: make(chan struct{}),
	}
	p.cmd.Stderr = &p.stderr
	p.cmd.WaitDelay = time.Second
	isolate(p.cmd)
	stdout, err := p.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	p.stdin, err = p.cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	go p.read(bufio.NewReaderSize(stdout, MaxAnswer))
	return p, nil
}

func (p *process) read(r *bufio.Reader) {
	defer close(p.lines)
	for {
		line, err := r.ReadSlice('\n')
		tooLong := errors.Is(err, bufio.ErrBufferFull)
		if err != nil && !tooLong {
			return
		}
		moreFollows := r.Buffered() > 0
		select {
		case p.lines <- output{line: bytes.Clone(line), tooMuch: tooLong || moreFollows}:
		case <-p.stopped:
			return
		}
	}
}

// send does not wait, since the program may not be reading. If the write fails,
// the missing answer tells.
func (p *process) send(frame []byte) {
	line := hex.EncodeToString(frame) + "\n"
	go func() { _, _ = io.WriteString(p.stdin, line) }()
}

func (p *process) receive(ctx context.Context, wait time.Duration) (line []byte, failure Cause) {
	timer := time.NewTimer(wait)
	defer timer.Stop()
	select {
	case out, open := <-p.lines:
		if !open {
			return nil, Crashes
		}
		if out.tooMuch || len(p.lines) > 0 {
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
	ending := p.cmd.ProcessState.String()
	if reason := likeliestReason(string(p.stderr)); reason != "" {
		ending += ": " + reason
	}
	return ending
}

// likeliestReason returns the line of a panic, which Go and Rust print first, or else the last line.
func likeliestReason(stderr string) string {
	text := strings.TrimSpace(stderr)
	if at := strings.Index(text, "panic"); at >= 0 {
		reason, _, _ := strings.Cut(text[at:], "\n")
		return reason
	}
	return text[strings.LastIndexByte(text, '\n')+1:]
}
