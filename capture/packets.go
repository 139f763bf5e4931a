package capture

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
)

// A packetDecoder reads space packets, end to end, and passes over the idle ones.
type packetDecoder struct {
	r    *ccsds.Reader
	time time.Time // from the file's name
	data []byte
}

func (d *packetDecoder) next(record *Record, place *Place) error {
	packet, err := d.r.Next()
	for err == nil && packet.Header.Idle() {
		packet, err = d.r.Next()
	}
	place.Offset = d.r.Offset()
	if e := fault.As(err); e != nil && e.Kind == satcodec.ErrSyntax {
		e.Want += "; packets have no sync word, so the rest of the file is not read"
	}
	if err != nil {
		return err
	}
	d.data, err = packet.AppendBinary(d.data[:0])
	record.Data, record.Time = d.data, d.time
	return err
}
