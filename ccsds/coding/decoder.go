package coding

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

const (
	markerTolerance = 4
	// Without parity, a marker is the only check, and a frame with many errors is of no use.
	uncodedTolerance = 2

	// Noise makes a marker about once in 50,000 symbols. With 8 erasures, one word of noise in
	// 10⁹ then decodes. Where there are several words, all must, so each may have more.
	loneWordErasures = 8
	mostErasures     = 12
	mostFlips        = 5
)

// A decoder decodes the symbols that follow a marker.
type decoder struct {
	Config
	strict    bool
	markerEnd byte // the marker's last byte, precoded
	corrector link.Corrector
	inner     innerDecoder

	received []byte // the block before correction, still randomized
	block    []byte
	word     []byte
	changes  []float32
	// wordSymbols are those of one word, and stream and sent are the frame encoded again.
	wordSymbols  []float32
	stream, sent []byte
}

func (c Config) newDeframer(o link.Options) fec.Deframer {
	precoded := markerBytes()
	c.precode(precoded)
	d := &decoder{Config: c, strict: o.Strict, markerEnd: precoded[markerSize-1]}
	d.corrector = link.Corrector{Code: c.code(), Flips: mostFlips, Erasures: mostErasures}
	if c.Interleaving == 1 {
		d.corrector.Erasures = loneWordErasures
	}
	if c.Convolutional != None {
		return newCodedDeframer(d)
	}
	sync := link.Sync{Word: uint64(binary.BigEndian.Uint32(precoded)), Bits: 8 * markerSize, Tolerance: markerTolerance}
	if c.Basis == Uncoded {
		sync.Tolerance = uncodedTolerance
	}
	size := c.symbolsIn(c.blockSize())
	decode := func(body []float32) (fec.Frame, int) { return d.decode(body), 0 }
	return link.Framing{Name: c.Name, Sync: sync, Shortest: size, Longest: size, Decode: decode}.NewDeframer()
}

// decode returns the frame in the symbols of a block, or one with no Data.
func (d *decoder) decode(body []float32) fec.Frame {
	var ok bool
	if d.Convolutional == None {
		ok = d.decodePlain(body)
	} else {
		ok = d.decodeConcatenated(body)
	}
	if !ok {
		return fec.Frame{}
	}
	d.stream = binary.BigEndian.AppendUint32(d.stream[:0], marker)
	d.stream = append(d.stream, d.block...)
	corrected := d.stream[markerSize:]
	d.randomize(corrected)
	if d.Basis != Uncoded && d.isMistaken(corrected) {
		return fec.Frame{}
	}
	d.sent = d.appendChannel(d.sent[:0], d.stream)
	wrong, _ := fec.Mismatch(body, d.sent[d.symbolsIn(markerSize)/8:])
	return fec.Frame{Data: bytes.Clone(d.block[:d.FrameSize]), Corrections: wrong}
}

// decodePlain fills the block on a link with no convolutional code.
func (d *decoder) decodePlain(symbols []float32) bool {
	if d.Differential {
		symbols = d.changesOf(symbols)
	}
	d.received = link.AppendBytes(d.received[:0], symbols)
	d.block = append(d.block[:0], d.received...)
	d.randomize(d.block)
	if d.Basis == Uncoded {
		return true
	}
	for w := range d.Interleaving {
		d.word = gather(d.word, d.block, w, d.Interleaving)
		d.wordSymbols = d.wordSymbols[:0]
		for i := w; i < len(d.block); i += d.Interleaving {
			d.wordSymbols = append(d.wordSymbols, symbols[8*i:][:8]...)
		}
		if _, ok := d.corrector.Correct(d.word, d.wordSymbols); !ok {
			return false
		}
		d.putWord(w)
	}
	return true
}

// changesOf undoes the precoding on soft symbols. A change is as sure as the weaker of its two.
func (d *decoder) changesOf(symbols []float32) []float32 {
	previous := math.Inf(-1) // the marker's last bit is certain
	if d.markerEnd&1 == 1 {
		previous = math.Inf(1)
	}
	d.changes = d.changes[:0]
	for _, symbol := range symbols {
		x := float64(symbol)
		change := min(math.Abs(x), math.Abs(previous))
		if (x > 0) == (previous > 0) {
			change = -change
		}
		d.changes = append(d.changes, float32(change))
		previous = x
	}
	return d.changes
}

// gather returns what belongs to word w of so many, in the memory of dst.
func gather[E any](dst, block []E, w, words int) []E {
	dst = dst[:0]
	for i := w; i < len(block); i += words {
		dst = append(dst, block[i])
	}
	return dst
}

func (d *decoder) putWord(w int) {
	for i, b := range d.word {
		d.block[i*d.Interleaving+w] = b
	}
}

// isMistaken reports whether a block that decoded is likelier to be something else than a frame of this link.
func (d *decoder) isMistaken(corrected []byte) bool {
	return d.isFiller(corrected) || d.beganEarly(corrected) || d.endedEarly(corrected) || d.hasOtherRandomizing()
}

// hasOtherRandomizing reports whether a receiver's frame has many more zeros when read the other way.
//
// The randomizer is a word of the full-length code, so such a block decodes with and without it.
func (d *decoder) hasOtherRandomizing() bool {
	const tellingZeros = 12 // in a word, which random bytes have once in 10⁹
	if !d.strict || d.FrameSize != wordData*d.Interleaving {
		return false
	}
	frame := d.block[:d.FrameSize]
	ours := bytes.Count(frame, []byte{0})
	fec.Randomize(frame)
	others := bytes.Count(frame, []byte{0})
	fec.Randomize(frame)
	return others >= tellingZeros*d.Interleaving && others > ours
}

// isFiller reports whether a block is a carrier or a preamble, which can be words of the code.
// Without the randomizer, real frames may be mostly one byte, so only a block that is nothing
// else is refused, and only among a receiver's symbols.
func (d *decoder) isFiller(corrected []byte) bool {
	if d.NoRandomizer {
		return d.strict && bytes.Count(corrected, corrected[:1]) == len(corrected)
	}
	return link.IsPattern(corrected)
}

// beganEarly reports whether the correction removed a marker from the start of the block.
//
// The code is cyclic, and the randomizer is one of its words. So after a false marker a few bytes
// before a true one, the block decodes, to a frame that nobody sent.
func (d *decoder) beganEarly(corrected []byte) bool {
	reach := min(wordParity*d.Interleaving, len(corrected)-markerSize)
	for i := range reach {
		if startsWithMarker(d.received[i:]) && !startsWithMarker(corrected[i:]) {
			return true
		}
	}
	return false
}

// endedEarly reports whether the correction made zeros of what followed a shorter frame.
//
// A shortened word with its unsent zeros moved to its end is a word too. Its frame would end in parity.
func (d *decoder) endedEarly(corrected []byte) bool {
	end := len(bytes.TrimRight(d.block, "\x00"))
	changed := 0
	for i := end; i < len(corrected); i++ {
		if d.received[i] != corrected[i] {
			changed++
		}
	}
	if end == 0 {
		return changed > 0 // the padding of a longer frame is a word too
	}
	return 2*changed > len(corrected)-end
}

// startsWithMarker takes either polarity.
func startsWithMarker(b []byte) bool {
	wrong := bits.OnesCount32(binary.BigEndian.Uint32(b) ^ marker)
	return min(wrong, 8*markerSize-wrong) <= markerTolerance
}
