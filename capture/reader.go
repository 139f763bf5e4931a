package capture

import (
	"bufio"
	"errors"
	"io"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Reader reads the records of one file. Its exported fields may be set before
// its first use.
type Reader struct {
	// Form overrules the form that the content shows.
	Form Form
	// Name is the file's name. That of a raw frame may hold its time, as SatNOGS
	// Network writes it: data_1234_2026-06-30T02-42-06.
	Name string
	// Dates settles dates such as 01/02/2026, where the file itself does not.
	Dates DateOrder
	// IsText, if set, is shown the start of a file of hex, rows or other text, and
	// any later line that holds no frame. If it reports true, that file or line is
	// passed on as text, however much of it looks like hex.
	IsText func(text []byte) bool

	source  io.Reader
	in      *bufio.Reader
	decoder decoder
	ended   bool
	given   bool // a record or an error
	record  Record
	place   Place
}

// A decoder reads one form. It sets the record and the line or offset.
type decoder interface {
	next(*Record, *Place) error
}

// NewReader returns a Reader of r. It waits for no more of r than it needs, so
// r may be live.
func NewReader(r io.Reader) *Reader { return &Reader{source: r} }

// Place returns where the last record or error of Next lies.
func (r *Reader) Place() Place { return r.place }

// Next returns the next record, which is valid until the next call, or io.EOF.
//
// A [*satcodec.Error] reports a damaged row or frame, and Next goes on with the
// one after. It also reports a file that holds nothing. Any other error is the
// source's, and ends the file.
func (r *Reader) Next() (*Record, error) {
	if r.ended {
		return nil, io.EOF
	}
	r.record = Record{}
	err := r.open()
	if err == nil {
		err = r.decoder.next(&r.record, &r.place)
	}
	if err != nil && (r.decoder == nil || fault.As(err) == nil) {
		r.ended = true
		if errors.Is(err, io.EOF) && !r.given {
			r.place = Place{}
			return nil, layer.New(satcodec.ErrUnknown, "", fault.None, "no frame",
				"lines of hex, a hex dump, KISS, a SatNOGS export, pcap, JSON or a raw frame")
		}
		return nil, err
	}
	if r.given = true; !r.record.IsText {
		r.place.Frame++
	}
	if err != nil {
		return nil, err
	}
	return &r.record, nil
}

// Unframed returns the file's content if its form is [Raw], and else nil. It is
// for callers who know how to find frames in such a stream, and comes before Next.
func (r *Reader) Unframed() (*bufio.Reader, error) {
	if err := r.open(); err != nil {
		r.ended = true
		return nil, err
	}
	if _, raw := r.decoder.(*rawDecoder); !raw {
		return nil, nil
	}
	return r.in, nil
}

type rawDecoder struct {
	*Reader
	done bool
}

func (d *rawDecoder) next(record *Record, _ *Place) error {
	if d.done {
		return io.EOF
	}
	d.done = true
	data, err := d.in.Peek(MaxFrame + 1)
	switch {
	case err == nil:
		return layer.New(satcodec.ErrLength, "raw frame", fault.None, "a longer file in no known form", "at most "+fault.Bytes(MaxFrame))
	case !errors.Is(err, io.EOF) || len(data) == 0:
		return err
	}
	record.Data, record.Time = data, timeInName(d.Name)
	return nil
}

type kissDecoder struct{ r *kiss.Reader }

// next passes over the TNC's commands, and empty frames.
func (d kissDecoder) next(record *Record, place *Place) error {
	for {
		f, err := d.r.Next()
		if place.Offset = d.r.Offset(); err != nil {
			return err
		}
		if f.Command == kiss.Data && len(f.Data) > 0 {
			record.Data, record.Time = f.Data, f.Time
			return nil
		}
	}
}

func tooLong(what string, limit int) error {
	return layer.New(satcodec.ErrLength, what, fault.None, "a longer one", "at most "+strconv.Itoa(limit)+" bytes")
}
