package audio

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// This file finds where a WAV file's samples really end. Recorders state lengths that are
// too long or too short, and another file may follow.

// wavSizes has the sizes in a WAV file's header, other than that of the samples.
type wavSizes struct {
	header int64 // all that comes before the samples
	file   int64 // as the RIFF chunk states it, or 0
}

func (r *Reader) nextOfWAV(mostSets int) ([]byte, error) {
	for {
		b, err := r.nextOfFile(mostSets)
		if !errors.Is(err, io.EOF) {
			return b, err
		}
		r.damage = cmp.Or(r.damage, r.checkLength())
		if err := r.skipToNextFile(); err != nil {
			return nil, err
		}
		if err := r.joinNextFile(); err != nil {
			r.err = io.EOF
			return nil, err
		}
	}
}

// nextOfFile peeks at samples. It returns io.EOF where this file has no more.
func (r *Reader) nextOfFile(mostSets int) ([]byte, error) {
	set := r.format.SampleSize()
	if r.size != unbounded && r.size-r.done < int64(set) {
		if r.endsHere() {
			return nil, io.EOF
		}
		r.size = unbounded
	}
	if r.size != unbounded {
		mostSets = int(min(int64(mostSets), (r.size-r.done)/int64(set)))
	}
	b, err := r.buffered(mostSets)
	if err != nil {
		return nil, err
	}
	window, _ := r.in.Peek(min(len(b)+SignatureSize, r.in.Buffered()))
	at := possibleHeader(window)
	if at >= set {
		return b[:min(len(b), at-at%set)], nil
	}
	if Identify(r.peekAt(at, SignatureSize)) == WAV {
		return nil, io.EOF
	}
	return r.in.Peek(set)
}

// possibleHeader returns the first place in b where a WAV file may begin, or else len(b).
func possibleHeader(b []byte) int {
	magic := []byte("RIFF")
	if at := bytes.Index(b, magic); at >= 0 {
		return at
	}
	for n := len(magic) - 1; n > 0; n-- {
		if bytes.HasSuffix(b, magic[:n]) {
			return len(b) - n
		}
	}
	return len(b)
}

// peekAt returns up to n bytes from an offset on.
func (r *Reader) peekAt(offset, n int) []byte {
	b, _ := r.in.Peek(offset + n)
	return b[min(offset, len(b)):]
}

// endsHere reports whether something other than samples follows the stated length. If not,
// the recorder was killed after it last updated the header.
func (r *Reader) endsHere() bool {
	unpadded := int(r.size - r.done)
	padded := unpadded + int(r.size%2)
	return r.isTrailer(padded) || r.isTrailer(unpadded)
}

// isTrailer reports whether the end, a chunk, a tag or another file stands at an offset.
func (r *Reader) isTrailer(offset int) bool {
	const oldTagSize = 128 // ID3, version 1
	next := r.peekAt(offset, SignatureSize)
	switch {
	case len(next) < chunkHeaderSize, isTag(next), Identify(next) == WAV:
		return true
	case bytes.HasPrefix(next, []byte("TAG")):
		return len(r.peekAt(offset, oldTagSize+1)) == oldTagSize
	case !isChunkName(next):
		return false
	}
	// Samples of 8 bits often look like a name, so the chunk's size must make sense too.
	size := int64(binary.LittleEndian.Uint32(next[4:]))
	end := int64(offset) + chunkHeaderSize + size
	if string(next[:4]) == "LIST" || r.wav.header+r.done+end <= r.wav.file {
		return true
	}
	if end+SignatureSize > bufferSize {
		return false
	}
	after := r.peekAt(int(end+size%2), chunkHeaderSize)
	return len(after) < chunkHeaderSize || isChunkName(after)
}

func isChunkName(b []byte) bool {
	isLetter := func(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }
	isOther := func(c byte) bool { return !isLetter(c) && c != ' ' && (c < '0' || c > '9') }
	return (isLetter(b[0]) || b[0] == '_') && !slices.ContainsFunc(b[1:4], isOther)
}

// checkLength returns an error if the samples that have ended were cut.
func (r *Reader) checkLength() error {
	missing := r.size - r.done
	if r.size == unbounded || missing < int64(r.format.SampleSize()) {
		return nil
	}
	// Some recorders count their header as samples. The file then has the length that its
	// RIFF chunk states, or lacks just the header's.
	header := r.wav.header
	isWhole := header+r.done == r.wav.file && missing <= header
	if isWhole || missing == header || missing == header-chunkHeaderSize {
		return nil
	}
	return cutAfter(r.earlier+r.seconds(r.done), fmt.Sprintf("%.2f s, by its header", r.earlier+r.seconds(r.size)))
}

// skipToNextFile returns io.EOF if no other WAV file follows.
func (r *Reader) skipToNextFile() error {
	for {
		start, err := r.in.Peek(SignatureSize)
		if err != nil || Identify(start) == WAV {
			return err
		}
		_, _ = r.in.Discard(1) // it is buffered
	}
}

// joinNextFile goes on with the next file, if its samples can follow those that were read.
func (r *Reader) joinNextFile() error {
	elapsed := r.earlier + r.seconds(r.done)
	refuse := func(what string) error {
		found := fmt.Sprintf("another WAV file after %.2f s, %s", elapsed, what)
		return layer.New(satcodec.ErrSyntax, "header", fault.None, found, "one recording: give each file by its name")
	}
	next := Reader{in: r.in, size: unbounded}
	if err := next.readHeader(); err != nil {
		return refuse("that cannot be read (" + err.Error() + ")")
	}
	if next.format.Rate != r.format.Rate || next.format.Channels != r.format.Channels {
		return refuse(fmt.Sprintf("with %s at %d Hz", fault.Count(next.format.Channels, "channel"), next.format.Rate))
	}
	const clockStep = 1 // in seconds, since many recorders leave the milliseconds out
	if !r.start.IsZero() && !next.start.IsZero() && math.Abs(next.start.Sub(r.start).Seconds()-elapsed) > clockStep {
		return refuse("that starts at " + next.start.Format(time.RFC3339))
	}
	r.format, r.wav, r.size = next.format, next.wav, next.size
	r.earlier, r.done = elapsed, 0
	return nil
}
