package painani

import (
	"cmp"
	"context"
	"maps"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	// A pass has ended when this many requests in a row get no answer,
	mostSilentRequests = 5
	// or when this many bring no new packet.
	mostFruitlessRequests = 20
)

// Download asks for a picture, again and again, until it is whole or the pass ends.
// The command is a [GetLargeImage] or a [GetSmallImage].
//
// The assembler may hold part of the picture from an earlier pass. progress may be nil. It
// is called after each new packet, and may save the assembler; its error ends the download.
//
// If packets of two pictures meet, the error is a [satcodec.ErrChecksum], and the assembler
// is put back as it was before the call. Save it again then.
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
	before := *picture
	before.pieces = maps.Clone(picture.pieces)
	err = c.download(ctx, t, math.MaxInt, func(packet satcodec.Message) error {
		fresh, err := t.add(packet)
		if !fresh {
			return err
		}
		c.tell(packet)
		if progress == nil {
			return nil
		}
		return progress(t.got, t.want)
	})
	if t.mixed {
		*picture = before
		t.countPackets()
	}
	return t.outcome(err)
}

// download asks for a picture up to mostRequests times. It gives keep each packet that
// is known to be that picture's.
func (c *Client) download(ctx context.Context, t *tally, mostRequests int, keep func(satcodec.Message) error) error {
	sorter := burstSorter{picture: t.picture, keep: keep}
	defer func() { t.withheld = len(sorter.unproven) }()
	send := c.ask
	requests, silent, fruitless := 0, 0, 0
	for !t.complete() && requests < mostRequests && silent < mostSilentRequests && fruitless < mostFruitlessRequests {
		if err := send(ctx, t); err != nil {
			return err
		}
		send = c.askAgain
		requests++
		silent++
		fruitless++

		before := t.got
		heard, err := c.gather(ctx, t, sorter.take)
		if heard == 0 && err == nil && requests < mostRequests {
			// The answer may be late. Asking again would then bring a second burst, later
			// still, which the next download could take for its own.
			heard, err = c.gather(ctx, t, sorter.take)
		}
		err = cmp.Or(sorter.endBurst(), err)
		if err != nil {
			return err
		}
		if heard > 0 {
			silent = 0
		}
		if t.got > before {
			fruitless = 0
		}
	}
	// A picture that took several requests may have become whole in the middle of a burst.
	if t.complete() && requests == 1 && sorter.reachedEnd {
		c.link.Answered()
	}
	return nil
}
