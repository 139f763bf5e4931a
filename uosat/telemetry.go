package uosat

import (
	"iter"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

// A Sample is one count of one channel.
type Sample struct {
	Channel Channel
	Count   uint16
}

// Samples yields the packet's samples in order, each with its index in Items.
func (p *Packet) Samples() iter.Seq2[int, Sample] {
	return func(yield func(int, Sample) bool) {
		var current Channel
		for i, item := range p.Items {
			switch item.Type {
			case SetChannel:
				current = Channel(item.Value)
			case SampleAndAdvance, SampleAndStay:
				if !yield(i, Sample{current, item.Value}) {
					return
				}
				if item.Type == SampleAndAdvance {
					current++
				}
			}
		}
	}
}

// Count returns the first sample of a channel. It reports false if the packet
// skips the channel.
func (p *Packet) Count(c Channel) (uint16, bool) {
	for _, s := range p.Samples() {
		if s.Channel == c {
			return s.Count, true
		}
	}
	return 0, false
}

// Value returns the calibrated first sample of an analogue channel. It reports
// false if the packet skips the channel.
func (p *Packet) Value(c Channel) (float64, bool) {
	count, ok := p.Count(c)
	if !ok {
		return 0, false
	}
	return c.Scale().Value(int64(count))
}

// Status returns a status bit. It reports false if the packet skips its channel.
func (p *Packet) Status(b StatusBit) (set, ok bool) {
	c, shift := b.place()
	count, ok := p.Count(c)
	return count>>shift&1 != 0, ok && c <= lastStatusChannel
}

// The battery has ten cells, which channel 15 reads in turn, and then two zeros.
const (
	cells     = 10
	cellCycle = cells + 2
)

// Cells returns the voltages of the battery's cells. It reports false unless
// [CellVoltage] has twelve samples, with exactly one pair of zeros to count the
// cells from.
func (p *Packet) Cells() (volts [10]float64, ok bool) {
	counts, first, ok := p.cellCycle()
	for i := 0; ok && i < cells; i++ {
		volts[i], _ = CellVoltage.Scale().Value(int64(counts[(first+i)%cellCycle]))
	}
	return volts, ok
}

// cellCycle returns channel 15's samples, and which of them is cell 0.
func (p *Packet) cellCycle() (counts [cellCycle]uint16, first int, ok bool) {
	n, pairs := 0, 0
	for _, s := range p.Samples() {
		if s.Channel == CellVoltage {
			counts[n%cellCycle] = s.Count
			n++
		}
	}
	for i := range counts {
		if counts[i] == 0 && counts[(i+1)%cellCycle] == 0 {
			first = (i + 2) % cellCycle
			pairs++
		}
	}
	return counts, first, n == cellCycle && pairs == 1
}

// Fields lists a field for each sample, or for each named bit of a status
// sample. The cells are called Cell[0] to Cell[9] where [Packet.Cells] can tell
// them apart. Other channels that occur more than once have sample numbers.
func (p *Packet) Fields() []satcodec.Field {
	total, seen := map[Channel]int{}, map[Channel]int{}
	for _, s := range p.Samples() {
		total[s.Channel]++
	}
	_, firstCell, labelled := p.cellCycle()
	var fields []satcodec.Field
	cellsAt := 0
	for i, s := range p.Samples() {
		seen[s.Channel]++
		sample := seen[s.Channel]
		if total[s.Channel] == 1 {
			sample = 0
		}
		own := s.Channel.fields()
		if s.Channel == CellVoltage && labelled {
			if sample == 1 {
				cellsAt = len(fields)
			}
			cell := (sample - 1 - firstCell + cellCycle) % cellCycle
			own[0].Name, sample = "Cell["+strconv.Itoa(cell)+"]", 0
			if cell >= cells {
				own[0].Name = "CellSync[" + strconv.Itoa(cell-cells) + "]"
				own[0].Spare, own[0].Sync = true, true
			}
			// The cells are listed together and in order, wherever the cycle begins.
			at := cellsAt
			for at < len(fields) && fields[at].Alias == own[0].Alias && fields[at].Name < own[0].Name {
				at++
			}
			fields = slices.Insert(fields, at, layout.Place(nil, own, timeSize+itemSize*i, sample)...)
			continue
		}
		fields = layout.Place(fields, own, timeSize+itemSize*i, sample)
	}
	return fields
}

// fields describes what one sample of the channel holds.
func (c Channel) fields() []satcodec.Field {
	if c < firstStatusChannel || c > lastStatusChannel {
		return []satcodec.Field{c.field()}
	}
	fields := make([]satcodec.Field, 0, valueBits)
	first := StatusBit(c-firstStatusChannel) * valueBits
	for b := first; b < min(first+valueBits, StatusBits); b++ {
		fields = append(fields, b.field())
	}
	return fields
}

// AppendReadings appends a reading for each of [Packet.Fields] but the cells'
// two zeros. A channel that the packet skips has none.
func (p *Packet) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	const itemBits = 8 * itemSize
	for _, f := range p.Fields() {
		if !f.Spare {
			at := f.Offset - 8*timeSize
			r := f.Reading(uint64(p.Items[at/itemBits].Value) >> (at % itemBits) & (1<<f.Bits - 1))
			r.Time = p.Time()
			dst = append(dst, r)
		}
	}
	return dst
}
