package audio

import (
	"bufio"
	"context"
	"errors"
	"io"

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
	case isTag(start), start[0] == 0xFF && start[1] >= 0xE0:
		return MP3
	}
	return ""
}

// Convert returns a Reader of an Ogg, FLAC or MP3 file. It runs ffmpeg or sox,
// whichever is on the PATH, with no shell. Close the Reader to stop the program.
// A file that is damaged, or an Ogg or FLAC file that is cut, gives its samples and then
// an error. So does a source that fails, and the error is then the source's own. Silence
// takes the place of an Ogg file's lost pages, so the later samples keep their times.
// What passes for MP3 by its tag may be any of the three kinds.
//
// The source is read on another goroutine. Neither Close nor the end of the context
// waits for a read that is stalled: that goroutine ends when the read returns.
func Convert(ctx context.Context, source io.Reader, kind Kind) (*Reader, error) {
	if kind != Ogg && kind != FLAC && kind != MP3 {
		return nil, layer.New(satcodec.ErrUnknown, "Kind", fault.None, fault.Quote(kind), "ogg, flac or mp3")
	}
	program, err := findProgram(kind)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	c := &conversion{ctx: ctx, program: program}
	if err := c.begin(source, kind); err != nil {
		cancel()
		return nil, err
	}
	r := newReader(c, c.format)
	r.stop = func() {
		cancel()
		c.running.stop()
	}
	return r, nil
}

// skipTags reads past the ID3 tags at the start of a file, and returns the kind of file
// that follows them.
func skipTags(in *bufio.Reader) (Kind, error) {
	const headerSize, flagsAt, sizeAt, hasFooter = 10, 5, 6, 0x10
	for {
		start, err := in.Peek(SignatureSize)
		if err != nil {
			return MP3, ignoreEOF(err)
		}
		if kind := Identify(start); kind == FLAC || kind == Ogg {
			return kind, nil
		}
		if !isTag(start) {
			return MP3, nil
		}
		size := 0
		for _, b := range start[sizeAt:headerSize] {
			size = size<<7 | int(b&0x7F)
		}
		if start[flagsAt]&hasFooter != 0 {
			size += headerSize
		}
		if _, err := in.Discard(headerSize + size); err != nil {
			return MP3, ignoreEOF(err)
		}
	}
}

// isTag reports whether b begins with an ID3 tag of version 2.
func isTag(b []byte) bool {
	const lastRevision = 4
	return len(b) > 3 && string(b[:3]) == "ID3" && b[3] <= lastRevision
}

func ignoreEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
