package packet

import (
	"bytes"
	"math"
	"math/bits"
	"slices"

	"github.com/sigurn/crc16"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/soft"
	"github.com/satcodec/satcodec/link"
)

// A decoder takes the symbols after a sync word. It keeps its working memory.
type decoder struct {
	*format
	flips  int
	strict bool

	body     []byte
	strength []float32
	weakest  []int
}

func (f *format) newDeframer(allowed caution, strict bool) fec.Deframer {
	d := &decoder{format: f, flips: allowed.flips, strict: strict}
	sync := f.sync()
	sync.Preamble = allowed.preamble
	return link.Framing{
		Name: f.Name, Sync: sync, Decode: d.decode,
		Shortest: 8 * f.bodySize(f.minSize()), Longest: 8 * f.bodySize(f.maxSize()),
	}.NewDeframer()
}

func (d *decoder) decode(symbols []float32) (frame fec.Frame, need int) {
	d.body = link.AppendBytes(d.body[:0], symbols)
	d.Whitening.Whiten(d.body)
	if !d.hasStatedSize() {
		return fec.Frame{}, 8 * d.statedBodySize()
	}
	flipped, ok := d.repair(symbols)
	if ok && (!d.strict || !d.isSteady()) {
		return fec.Frame{Data: d.frame(), Corrections: flipped}, 0
	}
	if d.isFixed() {
		return fec.Frame{}, 8 * d.bodySize(d.sizeFrom(len(d.body)-crcSize+1))
	}
	return fec.Frame{}, 0
}

func (d *decoder) statedBodySize() int { return d.bodySize(d.statedSize(d.Length.value(d.body))) }

func (d *decoder) hasStatedSize() bool { return d.isFixed() || d.statedBodySize() == len(d.body) }

func (d *decoder) hasValidCRC() bool {
	covered := len(d.body) - crcSize
	return byteOrder(d.CRCLowFirst).Uint16(d.body[covered:]) == crc16.Checksum(d.body[:covered], d.table)
}

// repair makes the CRC pass if it can, by flipping the weakest bits in every way (Chase, 1972).
func (d *decoder) repair(symbols []float32) (flipped int, ok bool) {
	if d.hasValidCRC() {
		return 0, true
	}
	doubtful := d.doubtfulBits(symbols)
	for step := uint(1); step < 1<<len(doubtful); step++ {
		bit := doubtful[bits.TrailingZeros(step)] // a Gray code: one flip a step
		d.body[bit/8] ^= 0x80 >> (bit % 8)
		if d.hasStatedSize() && d.hasValidCRC() {
			return bits.OnesCount(step ^ step>>1), true
		}
	}
	return 0, false
}

// doubtfulBits returns the places of the bits that are worth flipping. A clear signal has none,
// so another link's frame gets no second chance. Nor does a body with many weak bits: it is
// likely to have the four errors that a CRC can miss.
func (d *decoder) doubtfulBits(symbols []float32) []int {
	const weakShare, mostWeak = 0.25, 12
	d.strength = d.strength[:0]
	sum := 0.0
	for _, x := range symbols {
		strength := math.Abs(float64(x))
		d.strength = append(d.strength, float32(strength))
		sum += strength
	}
	threshold := float32(weakShare * sum / float64(len(symbols)))
	weak := 0
	for _, strength := range d.strength {
		if strength < threshold {
			weak++
		}
	}
	count := min(weak, d.flips)
	if count == 0 || weak > mostWeak {
		return nil
	}
	d.weakest = soft.Weakest(d.weakest, d.strength, count)
	return d.weakest
}

// isSteady reports whether the body is one byte over and over on the channel, as a carrier or a
// preamble is. Zeros pass any CRC that starts from zero.
func (d *decoder) isSteady() bool {
	d.Whitening.Whiten(d.body)
	steady := bytes.Count(d.body, d.body[:1]) == len(d.body)
	d.Whitening.Whiten(d.body)
	return steady
}

func (d *decoder) frame() []byte {
	frame := slices.Clone(d.body[:len(d.body)-crcSize])
	return slices.Delete(frame, d.Length.Offset, d.Length.Offset+d.hiddenSize())
}
