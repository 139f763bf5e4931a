package coding

import (
	"slices"

	"github.com/satcodec/satcodec/fec"
)

// The symbols of the convolutional code, for a byte and for the six bits that end a block.
const symbolsPerByte, tailSymbols = 16, 12

// An innerDecoder has the working memory of the convolutional code. Its bytes start with the
// marker's last, which is known and so fixes the encoder's state.
type innerDecoder struct {
	viterbi    fec.Viterbi
	soft       []int8
	bytes      []byte
	known      []bool
	margins    []uint16
	ofWord     []uint16
	confidence []float32
}

// start takes the symbols of a block.
func (in *innerDecoder) start(markerEnd byte, symbols []float32) {
	var unused [symbolsPerByte]int8 // for the known byte
	var tail [tailSymbols]int8      // unknown, since the code runs on
	in.soft = append(in.soft[:0], unused[:]...)
	in.soft = fec.AppendQuantized(in.soft, symbols)
	in.soft = append(in.soft, tail[:]...)

	size := 1 + len(symbols)/symbolsPerByte
	in.bytes = slices.Grow(in.bytes[:0], size)[:size]
	in.known = slices.Grow(in.known[:0], size)[:size]
	clear(in.known)
	in.bytes[0], in.known[0] = markerEnd, true
}

// isSilent reports whether most symbols are unknown, so that the bytes would be made up.
func (in *innerDecoder) isSilent() bool {
	ofBlock := in.soft[symbolsPerByte : len(in.soft)-tailSymbols]
	unknown := 0
	for _, x := range ofBlock {
		if x == 0 {
			unknown++
		}
	}
	return 2*unknown > len(ofBlock)
}

// decode appends the likeliest bytes of the block.
func (in *innerDecoder) decode(dst []byte) []byte {
	_ = in.viterbi.Decode(in.bytes, in.soft, in.known) // start made the sizes fit
	return append(dst, in.bytes[1:]...)
}

// weigh finds how sure each byte is.
func (in *innerDecoder) weigh() {
	in.margins, _ = in.viterbi.Confidence(in.margins[:0], in.bytes, in.soft, in.known) // as in decode
}

// confidenceIn returns what weigh found for word w of so many.
func (in *innerDecoder) confidenceIn(w, words int) []float32 {
	in.ofWord = gather(in.ofWord, in.margins[1:], w, words)
	in.confidence = in.confidence[:0]
	for _, margin := range in.ofWord {
		in.confidence = append(in.confidence, float32(margin))
	}
	return in.confidence
}

// wordSet says which of a block's words have decoded.
type wordSet [mostInterleaving]bool

// decodeConcatenated fills the block on a link with the convolutional code. Words that decode
// help the others: their bytes are pinned, and Viterbi runs again (Paaske, 1990).
func (d *decoder) decodeConcatenated(symbols []float32) bool {
	d.inner.start(d.markerEnd, symbols)
	if d.inner.isSilent() {
		return false
	}
	d.received = d.inner.decode(d.received[:0])
	d.unprecode(d.received, d.markerEnd)
	d.block = append(d.block[:0], d.received...)
	d.randomize(d.block)
	if d.Basis == Uncoded {
		return true
	}
	var decoded wordSet
	for d.correctWords(&decoded, false) || d.correctWords(&decoded, true) {
		if !slices.Contains(decoded[:d.Interleaving], false) {
			return true
		}
		// A precoded byte depends on all before it, so one word alone fixes none.
		if !d.Differential {
			d.decodeAgain(&decoded)
		}
	}
	return false
}

// correctWords tries the words that have yet to decode, and reports whether any does.
func (d *decoder) correctWords(decoded *wordSet, erasing bool) (progress bool) {
	if erasing {
		d.inner.weigh()
	}
	for w := range d.Interleaving {
		if decoded[w] {
			continue
		}
		var confidence []float32 // with none, nothing is erased
		if erasing {
			confidence = d.inner.confidenceIn(w, d.Interleaving)
		}
		d.word = gather(d.word, d.block, w, d.Interleaving)
		if d.corrector.CorrectBytes(d.word, confidence) {
			d.putWord(w)
			decoded[w], progress = true, true
		}
	}
	return progress
}

// decodeAgain runs Viterbi with the bytes of the decoded words pinned.
func (d *decoder) decodeAgain(decoded *wordSet) {
	d.randomize(d.block)
	for i, b := range d.block {
		d.inner.bytes[1+i] = b
		d.inner.known[1+i] = decoded[i%d.Interleaving]
	}
	d.block = d.inner.decode(d.block[:0])
	d.randomize(d.block)
}
