package capture

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	kissFrameEnd, kissEscape = 0xC0, 0xDB
	kissTimeStamp            = 9 // the command of a frame that holds the next one's time
)

type kissDecoder struct {
	r     *kiss.Reader
	clock clock
	echo  bool      // the text before the first frame is a TNC's, and no damage
	stamp time.Time // from a time stamp that was text
}

// next passes over the TNC's commands, and empty frames.
func (d *kissDecoder) next(record *Record, place *Place) error {
	for {
		f, err := d.r.Next()
		place.Offset = d.r.Offset()
		if fault.IsTimeout(err) {
			return err
		}
		stamp := d.stamp
		d.stamp = time.Time{}
		switch {
		case d.echo && place.Offset == 0 && fault.As(err) != nil:
		case err != nil:
			return err
		case f.Command == kissTimeStamp:
			d.stamp, _ = d.clock.parse(bytes.TrimSpace(f.Data)) // any other is a command to pass over
		case f.Command == kiss.Data && len(f.Data) > 0:
			record.Data, record.Time = f.Data, cmp.Or(f.Time, stamp)
			return nil
		}
	}
}

// isKISSData reports whether a type byte is that of a data frame, on any port.
func isKISSData(typeByte byte) bool { return kiss.Command(typeByte&0x0F) == kiss.Data }

// isKISS reports whether the bytes of a log's frame still have their delimiters.
func isKISS(b []byte) bool {
	n := len(b)
	return n > 3 && b[0] == kissFrameEnd && b[n-1] == kissFrameEnd && (isKISSData(b[1]) || b[1] == kissTimeStamp)
}

// giveKISS gives the frames in bytes that are still delimited and escaped.
func (d *textDecoder) giveKISS(line int, data []byte, when time.Time) {
	frames := kissDecoder{r: kiss.NewReader(bytes.NewReader(data)), clock: clock{local: d.clock.local}}
	for {
		var record Record
		err := frames.next(&record, new(Place))
		if errors.Is(err, io.EOF) {
			return
		}
		d.give(entry{Record: Record{Data: bytes.Clone(record.Data), Time: cmp.Or(record.Time, when)}, line: line, err: err})
	}
}
