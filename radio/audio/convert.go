package audio

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os/exec"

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
// An Ogg or FLAC file that is cut gives its samples, and then an error. So does a
// source that fails, and the error is then the source's own.
//
// The source is read on another goroutine. Neither Close nor the end of the context
// waits for a read that is stalled: that goroutine ends when the read returns.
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

func convert(ctx context.Context, source io.Reader, cut cutDetector, program string, arguments []string) (*Reader, error) {
	input := &watchedSource{source: source, cut: cut}
	c, err := startConverter(ctx, input, program, arguments)
	if err != nil {
		return nil, err
	}
	r, err := NewReader(c.output)
	if errors.Is(err, satcodec.ErrLength) {
		err = cmp.Or(c.wait(), err) // why the output ended so soon
	}
	if err != nil {
		c.stop()
		return nil, err
	}
	r.size = unbounded // a program that writes to a pipe can only guess the length
	r.stop = c.stop
	r.finish = func() error {
		if err := c.wait(); err != nil {
			return err
		}
		return input.checkCut(r.seconds(r.done))
	}
	return r, nil
}
