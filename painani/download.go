package painani

import (
	"bytes"
	"cmp"
	"context"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	// A pass has ended when this many requests in a row get no answer,
	mostSilentRequests = 5
	// or when this many bring no new packet.
	mostFruitlessRequests = 20
	// A resumed download is trusted when this many packets of detail agree with it.
	agreementsWanted = 4
)

// Download asks for a picture, again and again, until it is whole or the pass ends.
// The command is a [GetLargeImage] or a [GetSmallImage].
//
// The assembler may hold part of the picture from an earlier pass. If it holds part of
// another, that is an error, and it keeps what it had. progress may be nil. It is called
// after each new packet, and may save the assembler; its error ends the download.
//
// If the picture is not whole in the end, the error is an [*IncompleteError].
func (c *Client) Download(ctx context.Context, command Command, picture *ImageAssembler, progress func(arrived, total int) error) error {
	t, err := newTally(command, picture)
	if err != nil {
		return err
	}
	if t.picture == nil {
		return layer.Unfit("Command", fault.None, command.Type(), "GetLargeImage or GetSmallImage")
	}
	d := download{client: c, tally: t, progress: progress}
	if t.got > 0 {
		d.agreementsDue = agreementsWanted
	}
	for silent, fruitless := 0, 0; !t.complete() && silent < mostSilentRequests && fruitless < mostFruitlessRequests; {
		before := t.got
		heard, err := c.ask(ctx, t, d.take)
		if !d.conflict {
			err = cmp.Or(err, d.release())
		}
		if err != nil {
			return t.outcome(err)
		}
		silent++
		fruitless++
		if heard > 0 {
			silent = 0
		}
		if t.got > before {
			fruitless = 0
		}
	}
	return t.outcome(nil)
}

// A download guards a resumed picture. The satellite may have stored another under the
// same number, so new packets are held back until repeated ones show that it has not.
type download struct {
	client        *Client
	tally         *tally
	progress      func(arrived, total int) error
	agreementsDue int
	held          []*ImagePacket
	conflict      bool
}

func (d *download) take(reply satcodec.Message) error {
	packet, ok := reply.(*ImagePacket)
	if !ok {
		return nil
	}
	if d.tally.picture.pieces[int(packet.Index)] == nil {
		d.held = append(d.held, packet)
	} else if _, err := d.tally.add(packet); err != nil {
		d.conflict = true
		return err
	} else if hasDetail(packet) {
		d.agreementsDue--
	}
	if d.agreementsDue > 0 {
		return nil
	}
	return d.release()
}

// hasDetail reports whether a packet could tell two pictures apart. The header, the
// palette and black sky cannot.
func hasDetail(p *ImagePacket) bool {
	const pixelsStart = 54 + 4*256
	return int(p.Index)*pieceSize >= pixelsStart && bytes.Count(p.Data[:], p.Data[:1]) < pieceSize
}

func (d *download) release() error {
	for len(d.held) > 0 {
		packet := d.held[0]
		d.held = d.held[1:]
		fresh, err := d.tally.add(packet)
		if fresh {
			d.client.tell(packet)
		}
		if fresh && d.progress != nil {
			err = d.progress(d.tally.got, d.tally.want)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
