package audio

import (
	"bytes"
	"cmp"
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

// A Kind is a kind of sound file.
type Kind string

// The kinds of sound file.
const (
	WAV  Kind = "wav"
	Ogg  Kind = "ogg"
	FLAC Kind = "flac"
	MP3  Kind = "mp3"
)

// SignatureSize is how many bytes [Identify] needs.
const SignatureSize = 12

// Identify returns the kind of sound file that begins with start, or "". An MP3 file
// with no tag is known by only eleven bits, so other data may pass for one.
func Identify(start []byte) Kind {
	if len(start) < SignatureSize {
		return ""
	}
	switch magic := string(start[:4]); {
	case (magic == "RIFF" || magic == "RF64" || magic == "BW64") && string(start[8:12]) == "WAVE":
		return WAV
	case magic == "OggS":
		return Ogg
	case magic == "fLaC":
		return FLAC
	case magic[:3] == "ID3" && start[3] <= 4, start[0] == 0xFF && start[1] >= 0xE0:
		return MP3
	}
	return ""
}

// converters returns the command lines that turn a kind of file into WAV, the better first.
func converters(kind Kind) [][]string {
	return [][]string{
		{"ffmpeg", "-v", "error", "-f", string(kind), "-i", "pipe:0", "-vn", "-f", "wav", "-c:a", "pcm_f32le", "pipe:1"},
		{"sox", "-V1", "-t", string(kind), "-", "-t", "wav", "-e", "floating-point", "-b", "32", "-"},
	}
}

// Convert returns a Reader of an Ogg, FLAC or MP3 file. It runs ffmpeg or sox,
// whichever is on the PATH, with no shell. Close the Reader to stop the program.
// An Ogg or FLAC file that is cut gives its samples, and then an error.
func Convert(ctx context.Context, source io.Reader, kind Kind) (*Reader, error) {
	if kind != Ogg && kind != FLAC && kind != MP3 {
		return nil, layer.New(satcodec.ErrUnknown, "Kind", fault.None, fault.Quote(kind), "ogg, flac or mp3")
	}
	for _, command := range converters(kind) {
		if path, err := exec.LookPath(command[0]); err == nil {
			return convert(ctx, source, newCutDetector(kind), path, command[1:])
		}
	}
	return nil, layer.New(satcodec.ErrUnknown, "", fault.None, "a recording in "+string(kind), "ffmpeg or sox on the PATH to decode it: install one of them")
}

// firstWords keeps the start of what a program prints.
type firstWords []byte

func (w *firstWords) Write(p []byte) (int, error) {
	const most = 200
	*w = append(*w, p[:min(len(p), most-len(*w))]...)
	return len(p), nil
}

func convert(ctx context.Context, source io.Reader, cut cutDetector, program string, arguments []string) (*Reader, error) {
	ctx, cancel := context.WithCancel(ctx)
	var complaint firstWords
	cmd := exec.CommandContext(ctx, program, arguments...)
	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = io.TeeReader(source, cut), &complaint, time.Second
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		cancel()
		return nil, err
	}
	finish := sync.OnceValue(func() error {
		if cmd.Wait() == nil {
			return nil
		}
		said := satcodec.Text(bytes.TrimSpace(complaint)).String()
		return layer.Syntax("", fault.None, "a file that "+filepath.Base(program)+" could not decode ("+said+")", "a sound recording")
	})
	stop := func() {
		cancel()
		_ = finish() // it was killed
	}
	r, err := NewReader(out)
	if errors.Is(err, satcodec.ErrLength) {
		err = cmp.Or(finish(), err)
	}
	if err != nil {
		stop()
		return nil, err
	}
	// A program that writes to a pipe can only guess the length.
	r.size, r.stop = unbounded, stop
	r.finish = func() error {
		if err := finish(); err != nil {
			return err
		}
		return cut.check(r.seconds(r.done))
	}
	return r, nil
}
