package uosat

import (
	"maps"
	"slices"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

// A Builder turns channel values into a packet. Its methods may be called in
// any order, and the first error among them is returned by [Builder.Packet].
// The zero Builder has no channels.
type Builder struct {
	counts map[Channel][]uint16
	err    error
}

func (b *Builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// SetCounts gives a channel its samples: several if it is submultiplexed, or
// none to skip it.
func (b *Builder) SetCounts(c Channel, counts ...uint16) {
	if b.counts == nil {
		b.counts = map[Channel][]uint16{}
	}
	for _, count := range counts {
		b.fail(layer.Check(
			fault.Limit{Field: "Channel", Offset: fault.None, Value: int64(c), Max: maxValue},
			fault.Limit{Field: c.String(), Offset: fault.None, Value: int64(count), Max: maxValue},
		))
	}
	if b.counts[c] = slices.Clone(counts); len(counts) == 0 {
		delete(b.counts, c)
	}
}

// SetValues gives an analogue channel the counts nearest to the values.
func (b *Builder) SetValues(c Channel, values ...float64) {
	counts := make([]uint16, len(values))
	for i, v := range values {
		count, err := c.Scale().Count(v)
		b.fail(layer.Claim(err, c.String()))
		counts[i] = uint16(count)
	}
	b.SetCounts(c, counts...)
}

// SetCells gives [CellVoltage] its cycle: the two zeros, then the ten cells.
func (b *Builder) SetCells(volts [10]float64) {
	b.SetValues(CellVoltage, append([]float64{0, 0}, volts[:]...)...)
	p := Packet{Items: b.appendItems(nil, CellVoltage, true)}
	if _, ok := p.Cells(); !ok {
		b.fail(layer.Unfit("Cell", fault.None, "cells at 0 V that look like the sync", "one pair of zeros in the cycle"))
	}
}

// SetStatus sets or clears a status bit. The other bits of its channel start
// out clear.
func (b *Builder) SetStatus(bit StatusBit, set bool) {
	if bit >= StatusBits {
		b.fail(layer.Range("StatusBit", fault.None, int64(bit), 0, StatusBits-1))
		return
	}
	c, shift := bit.place()
	var count uint16
	if counts := b.counts[c]; counts != nil {
		count = counts[0] &^ (1 << shift)
	}
	if set {
		count |= 1 << shift
	}
	b.SetCounts(c, count)
}

// Packet returns a packet with the channels in rising order, and a jump over
// each gap. It is a range error if they need more than [MaxSize] bytes.
func (b *Builder) Packet(t time.Time) (*Packet, error) {
	if b.err != nil {
		return nil, b.err
	}
	p := new(Packet)
	if err := p.SetTime(t); err != nil {
		return nil, err
	}
	for _, c := range slices.Sorted(maps.Keys(b.counts)) {
		p.Items = b.appendItems(p.Items, c, b.counts[c-1] == nil)
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	return p, nil
}

func (b *Builder) appendItems(items []Item, c Channel, jump bool) []Item {
	if jump {
		items = append(items, Item{SetChannel, uint16(c)})
	}
	for _, count := range b.counts[c] {
		items = append(items, Item{SampleAndStay, count})
	}
	items[len(items)-1].Type = SampleAndAdvance
	return items
}
