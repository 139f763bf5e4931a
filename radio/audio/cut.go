package audio

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A cutDetector is shown a compressed file as it goes to the converter, which would
// pass over a cut in silence.
type cutDetector interface {
	Write(p []byte) (int, error)
	// check is given how much sound came out, once the whole file has been written.
	check(seconds float64) error
}

func newCutDetector(kind Kind) cutDetector {
	switch kind {
	case Ogg:
		return new(oggPages)
	case FLAC:
		return new(flacHeader)
	}
	return noDetector{}
}

func cutAfter(seconds float64, want string) error {
	return layer.New(satcodec.ErrLength, "data", fault.None, fmt.Sprintf("a file that is cut after %.2f s", seconds), want)
}

// noDetector is for MP3, which need not state its length.
type noDetector struct{}

func (noDetector) Write(p []byte) (int, error) { return len(p), nil }
func (noDetector) check(float64) error         { return nil }

// oggPages follows the pages of an Ogg file. Each has a header, whose last byte counts the
// segments, then a byte for the size of each segment, and then the segments.
type oggPages struct {
	header []byte // with the sizes, as far as it has come
	rest   int    // bytes of the page's segments that are still to come
	lost   bool   // something else stood where a page should, such as a tag
}

func (o *oggPages) Write(p []byte) (int, error) {
	for b := p; len(b) > 0 && !o.lost; {
		if o.rest > 0 {
			n := min(o.rest, len(b))
			o.rest, b = o.rest-n, b[n:]
			continue
		}
		o.header, b = append(o.header, b[0]), b[1:]
		size := len(o.header)
		o.lost = size <= len(oggMagic) && !bytes.HasPrefix([]byte(oggMagic), o.header)
		if size >= oggHeaderSize && size == oggHeaderSize+int(o.header[oggHeaderSize-1]) {
			for _, segment := range o.header[oggHeaderSize:] {
				o.rest += int(segment)
			}
			o.header = o.header[:0]
		}
	}
	return len(p), nil
}

func (o *oggPages) check(seconds float64) error {
	if o.lost || o.rest == 0 && len(o.header) == 0 {
		return nil
	}
	return cutAfter(seconds, "the rest of its last page")
}

// A flacHeader is the start of a FLAC file, up to its count of samples.
type flacHeader []byte

// From flacCountsAt on, 20 bits give the rate, 8 the channels and the sample's size, and
// 36 the count of samples. A count of 0 means that it is not known.
const flacCountsAt, flacHeaderSize = 18, 26

func (h *flacHeader) Write(p []byte) (int, error) {
	*h = append(*h, p[:min(len(p), flacHeaderSize-len(*h))]...)
	return len(p), nil
}

func (h *flacHeader) check(seconds float64) error {
	if len(*h) < flacHeaderSize {
		return nil
	}
	counts := binary.BigEndian.Uint64((*h)[flacCountsAt:])
	rate, count := float64(counts>>44), float64(counts&(1<<36-1))
	if rate == 0 || seconds*rate > count-1 {
		return nil
	}
	return cutAfter(seconds, fmt.Sprintf("%.2f s, by its header; if the loss is not at its end, the times after it are early", count/rate))
}
