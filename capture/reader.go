package capture

import (
	"bufio"
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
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
	// FrameSize, if not 0, takes a [Raw] file as frames of this size, end to end. It may be
	// at most [MaxFrame]. Any binary file is then Raw, unless it starts as another form does.
	FrameSize int
	// Dates settles dates such as 01/02/2026, where the file itself does not.
	Dates DateOrder
	// Zone is the zone of times that state none, in the file or its name. If it is nil, they are UTC.
	Zone *time.Location
	// KeepText gives every line of words as a text record, with the time that stands
	// beside it. Otherwise words are given only from a file that holds no frame.
	KeepText bool
	// IsText, if set, is shown the start of a file of hex or other text, and any
	// later line that holds no frame. If it reports true, such lines are passed on
	// as text, however much of them looks like hex. KeepText and [Reader.AsText]
	// let a caller decide line by line instead.
	IsText func(text []byte) bool
	// IsFrame, if set, is shown the start of the file. If it reports true, the file
	// is a raw frame, although it may begin as another form does.
	IsFrame func(data []byte) bool

	source   io.Reader
	in       *bufio.Reader
	unzipped bool
	decoder  decoder
	ended    bool
	given    bool // a record or an error
	record   Record
	place    Place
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
//
// The exception is a read deadline, after which Next goes on where it was. A
// deadline also tells the Reader that its source is idle. It then gives a frame
// that it was holding only to see whether the next line belongs to it.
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
		r.ended = !fault.IsTimeout(err)
		if errors.Is(err, io.EOF) && !r.given {
			r.place = Place{}
			return nil, layer.New(satcodec.ErrUnknown, "", fault.None, "no frame",
				"lines of hex, a hex dump, KISS, a SatNOGS export, pcap, JSON or a raw frame")
		}
		return nil, err
	}
	r.given = true
	if !r.record.IsText {
		r.place.Frame++
	}
	if err != nil {
		return nil, err
	}
	return &r.record, nil
}

// AsText returns the last frame or error of Next as a line of text, if that line
// may as well be words, as a copy of Morse code in hex digits is. Otherwise it
// returns nil. The record is valid until the next call of Next.
func (r *Reader) AsText() *Record {
	if d, ok := r.decoder.(*textDecoder); ok && d.current.asText.IsText {
		return &d.current.asText
	}
	return nil
}

// IsResult reports whether the last record of Next came from satcodec's own JSON. It is then
// the frame as it was received, whatever has been changed in the message beside it.
func (r *Reader) IsResult() bool {
	d, ok := r.decoder.(*textDecoder)
	return ok && d.current.isResult
}

// Unframed returns the file's content if its form is [Raw], and else nil. It is
// for callers who know how to find frames in such a stream, and comes before Next.
func (r *Reader) Unframed() (*bufio.Reader, error) {
	if err := r.open(); err != nil {
		r.ended = !fault.IsTimeout(err)
		return nil, err
	}
	if _, raw := r.decoder.(*rawDecoder); !raw {
		return nil, nil
	}
	return r.in, nil
}

func tooLong(what string, limit int) error {
	return layer.New(satcodec.ErrLength, what, fault.None, "a longer one", "at most "+strconv.Itoa(limit)+" bytes")
}
