package audio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// unbounded is the size of data that goes on to the end of its source.
const unbounded = -1

// A Reader reads samples.
type Reader struct {
	in     *bufio.Reader
	format Format
	// size is the bytes of samples that the header promises, and done those that have been read.
	size, done int64
	// These wait for the program that converts the file, and kill it.
	finish func() error
	stop   func()
}

// NewRawReader returns a Reader of samples that have no header, as rtl_fm and
// rtl_sdr write them.
func NewRawReader(r io.Reader, f Format) (*Reader, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	return &Reader{in: bufio.NewReaderSize(r, 1<<16), format: f, size: unbounded}, nil
}

// Format returns the format of the samples.
func (r *Reader) Format() Format { return r.format }

// Read reads whole sets of samples, one for each channel, and waits for no more than
// one set. It returns io.EOF at the end, or a length error if the file
// is shorter than its header says.
func (r *Reader) Read(samples []float32) (int, error) {
	frame := r.format.frameSize()
	if len(samples) < r.format.Channels {
		return 0, io.ErrShortBuffer
	}
	if r.size != unbounded && r.size-r.done < int64(frame) {
		if r.endsHere() {
			return 0, r.end(io.EOF)
		}
		r.size = unbounded
	}
	if _, err := r.in.Peek(frame); err != nil {
		return 0, r.end(err)
	}
	frames := min(len(samples)/r.format.Channels, r.in.Buffered()/frame)
	if r.size != unbounded {
		frames = int(min(int64(frames), (r.size-r.done)/int64(frame)))
	}
	b, _ := r.in.Peek(frames * frame) // it is buffered
	samples = samples[:frames*r.format.Channels]
	r.format.Samples.decode(samples, b)
	_, _ = r.in.Discard(len(b))
	r.done += int64(len(b))
	return len(samples), nil
}

// endsHere reports whether the end of the file or another chunk follows the data. If
// neither does, the recorder was killed after it last updated the header.
func (r *Reader) endsHere() bool {
	padding := int(r.size - r.done + r.size%2)
	next, _ := r.in.Peek(padding + chunkHeaderSize)
	if len(next) < padding+chunkHeaderSize {
		return true
	}
	return isChunkName(next[padding:]) || isChunkName(next[r.size-r.done:]) || bytes.HasPrefix(next[padding:], []byte("ID3"))
}

func (r *Reader) end(err error) error {
	if !errors.Is(err, io.EOF) {
		return err
	}
	if r.finish != nil {
		if err := r.finish(); err != nil {
			return err
		}
	}
	if missing := r.size - r.done; r.size != unbounded && missing >= int64(r.format.frameSize()) {
		want := fmt.Sprintf("%.2f s, by its header", r.seconds(r.size))
		r.size = unbounded
		return cutAfter(r.seconds(r.done), want)
	}
	return io.EOF
}

func (r *Reader) seconds(size int64) float64 {
	return float64(size) / float64(r.format.frameSize()*r.format.Rate)
}

// Close stops the program that [Convert] started. It does not close the source,
// and does not wait for it.
func (r *Reader) Close() error {
	if r.stop != nil {
		r.stop()
	}
	return nil
}
