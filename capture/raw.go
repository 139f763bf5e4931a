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

// A rawDecoder gives a whole file as one frame.
type rawDecoder struct {
	in   *bufio.Reader
	time time.Time // from the file's name
	done bool
}

func (d *rawDecoder) next(record *Record, _ *Place) error {
	if d.done {
		return io.EOF
	}
	data, err := d.in.Peek(MaxFrame + 1)
	d.done = !fault.IsTimeout(err)
	switch {
	case err == nil:
		want := "at most " + fault.Bytes(MaxFrame) + "; samples with no header need their rate to be given, and symbols their link"
		return layer.New(satcodec.ErrLength, "raw frame", fault.None, "a longer file in no known form", want)
	case !errors.Is(err, io.EOF) || len(data) == 0:
		return err
	}
	record.Data, record.Time = data, d.time
	return nil
}

// A sizedDecoder reads frames of one size, end to end.
type sizedDecoder struct {
	in       *bufio.Reader
	name     string // of a frame, for errors
	size     int
	time     time.Time // from the file's name
	position int64
}

// funcubeFrameSize is that of the frames in a file of the FUNcube dashboard.
const funcubeFrameSize = 256

func (d *sizedDecoder) next(record *Record, place *Place) error {
	place.Offset = d.position
	data, err := d.in.Peek(d.size)
	if err != nil && (!errors.Is(err, io.EOF) || len(data) == 0) {
		return err
	}
	discard(d.in, len(data))
	d.position += int64(len(data))
	if err != nil {
		return layer.Length(d.name, fault.None, len(data), strconv.Itoa(d.size)+": the file is cut")
	}
	record.Data, record.Time = data, d.time
	return nil
}
