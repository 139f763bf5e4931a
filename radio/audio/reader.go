package audio

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"time"
)

// unbounded is the size of data that goes on to the end of its source.
const unbounded = -1

const bufferSize = 1 << 16

// A Reader reads samples.
type Reader struct {
	in       *bufio.Reader
	format   Format
	start    time.Time
	unsigned *byteTable
	// size is the bytes of samples that the header promises, and done those that have been read.
	size, done int64

	wav     *wavSizes // nil unless the source is a WAV file
	earlier float64   // the seconds in the WAV files that came before this one
	damage  error     // is given after the last sample
	err     error     // has ended the reading
	stop    func()    // kills the program that converts the file
}

func newReader(source io.Reader, f Format) *Reader {
	return &Reader{in: bufio.NewReaderSize(source, bufferSize), format: f, unsigned: wavBytes, size: unbounded}
}

// NewRawReader returns a Reader of samples that have no header, as rtl_fm writes them.
// Unsigned bytes have their zero at 128. For those of rtl_sdr, see [Layout.NewReader].
func NewRawReader(r io.Reader, f Format) (*Reader, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	return newReader(r, f), nil
}

// Format returns the format of the samples.
func (r *Reader) Format() Format { return r.format }

// Start returns the time of the first sample, by a WAV file's auxi chunk or by the
// [Layout]. It is the zero time if they have none.
func (r *Reader) Start() time.Time { return r.start }

// Read reads whole sets of samples, one for each channel, and waits for no more than
// one set. It returns io.EOF at the end. A file that is damaged, or shorter than its
// header says, gives all the samples that it has, and then an error.
func (r *Reader) Read(samples []float32) (int, error) {
	if len(samples) < r.format.Channels {
		return 0, io.ErrShortBuffer
	}
	if r.err != nil {
		return 0, r.err
	}
	b, err := r.next(len(samples) / r.format.Channels)
	if errors.Is(err, io.EOF) {
		r.err = io.EOF
		return 0, cmp.Or(r.damage, io.EOF)
	}
	if err != nil {
		return 0, err
	}
	samples = samples[:len(b)/r.format.Samples.size()]
	r.format.Samples.decode(samples, b, r.unsigned)
	_, _ = r.in.Discard(len(b)) // it is buffered
	r.done += int64(len(b))
	return len(samples), nil
}

// next peeks at one set of samples or more.
func (r *Reader) next(mostSets int) ([]byte, error) {
	if r.wav != nil {
		return r.nextOfWAV(mostSets)
	}
	return r.buffered(mostSets)
}

// buffered waits for one set of samples, and peeks at those that have come.
func (r *Reader) buffered(mostSets int) ([]byte, error) {
	set := r.format.SampleSize()
	if _, err := r.in.Peek(set); err != nil {
		return nil, err
	}
	return r.in.Peek(set * min(mostSets, r.in.Buffered()/set))
}

func (r *Reader) seconds(size int64) float64 {
	return float64(size) / float64(r.format.SampleSize()*r.format.Rate)
}

// Close stops the program that [Convert] started. It does not close the source,
// and does not wait for it.
func (r *Reader) Close() error {
	if r.stop != nil {
		r.stop()
	}
	return nil
}
