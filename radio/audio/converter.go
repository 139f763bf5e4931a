package audio

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A program is ffmpeg or sox.
type program struct{ name, path string }

func findProgram(kind Kind) (program, error) {
	for _, name := range []string{"ffmpeg", "sox"} {
		if path, err := exec.LookPath(name); err == nil {
			return program{name: name, path: path}, nil
		}
	}
	want := "ffmpeg or sox on the PATH to decode it: install one of them"
	return program{}, layer.New(satcodec.ErrUnknown, "", fault.None, "a recording in "+string(kind), want)
}

// arguments makes the program turn a kind of file into a WAV file of floats. That has the
// rate and the channels of want, unless want is zero.
func (p program) arguments(kind Kind, want Format) []string {
	arguments := []string{"-v", "error", "-f", string(kind), "-i", "pipe:0", "-vn", "-f", "wav", "-c:a", "pcm_f32le"}
	rateFlag, channelsFlag, output := "-ar", "-ac", "pipe:1"
	if p.name == "sox" {
		arguments = []string{"-V2", "-t", string(kind), "-", "-t", "wav", "-e", "floating-point", "-b", "32"}
		rateFlag, channelsFlag, output = "-r", "-c", "-"
	}
	if want != (Format{}) {
		arguments = append(arguments, rateFlag, strconv.Itoa(want.Rate), channelsFlag, strconv.Itoa(want.Channels))
	}
	return append(arguments, output)
}

// A converter is a program that is running.
type converter struct {
	format  Format
	samples io.Reader
	// fed is closed when the program has been given all that it takes.
	fed chan struct{}
	// wait waits for the program to end, and returns why if it failed. It may be called again.
	wait func() error
	kill context.CancelFunc
	said firstWords
}

// start runs the program, and reads the header of its output.
func (p program) start(ctx context.Context, input io.Reader, kind Kind, want Format) (*converter, error) {
	running, kill := context.WithCancel(ctx)
	c := &converter{fed: make(chan struct{}), kill: kill}
	cmd := exec.CommandContext(running, p.path, p.arguments(kind, want)...)
	cmd.Stderr = &c.said
	cmd.WaitDelay = time.Second // a wrapper script's child may keep the pipes open
	stdin, stdout, err := startWithPipes(cmd)
	if err != nil {
		kill()
		return nil, err
	}
	// With the source as cmd.Stdin, cmd.Wait would wait for a read that is stalled.
	go func() {
		_, _ = io.Copy(stdin, input) // a watchedSource keeps a read's error, and the exit status explains a write's
		close(c.fed)
		_ = stdin.Close()
	}()
	c.wait = sync.OnceValue(func() error {
		defer kill()
		if cmd.Wait() == nil {
			return nil
		}
		found := "a file that " + filepath.Base(p.path) + " could not decode (" + c.said.complaint() + ")"
		return cmp.Or(ctx.Err(), layer.Syntax("", fault.None, found, "a sound recording"))
	})
	header, err := NewReader(stdout)
	if errors.Is(err, satcodec.ErrLength) {
		err = cmp.Or(c.wait(), err) // why the output ended so soon
	}
	if err != nil {
		c.stop()
		return nil, err
	}
	// The header's length is not used: a program that writes to a pipe can only guess it.
	c.format, c.samples = header.format, header.in
	return c, nil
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
	const most = 2000
	*w = append(*w, p[:min(len(p), most-len(*w))]...)
	return len(p), nil
}

var (
	// sox warns of these on files that are whole.
	harmlessWarning = regexp.MustCompile(`WARN (wav:|.* clipped )`)
	// ffmpeg names each of its parts with an address in memory.
	memoryAddress = regexp.MustCompile(` @ (0x)?[[:xdigit:]]+`)
)

// complaint returns the first line that tells of a fault in the file, or "".
func (w firstWords) complaint() string {
	const longest = 200
	for _, line := range strings.Split(string(w), "\n") {
		line = memoryAddress.ReplaceAllString(strings.TrimSpace(line), "")
		if line != "" && !harmlessWarning.MatchString(line) {
			return satcodec.Text(line[:min(len(line), longest)]).String()
		}
	}
	return ""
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
