package ao40

import (
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/soft"
)

const (
	syncBits uint64 = 0b1111110000111011110010110010010000001000100110001011101011011000 // all but the first

	// A place is tried if its sync has at most fewWrong of 64 signs wrong, or at
	// most manyWrong and a correlation of leastSigmas over that of noise.
	fewWrong, manyWrong = 15, 22
	leastSigmas         = 3.7
)

// A Deframer is a [fec.Deframer] of this link. The zero Deframer is ready for use.
//
// It tries each place where the sync bits stand out of the noise, and the place
// right after a frame whatever they are.
type Deframer struct {
	window soft.Window
	// signs has the hard decisions at each position modulo 80, the newest lowest.
	signs    [rows]uint64
	phase    int
	last     fec.Frame // without its data
	haveLast bool
	decoder  Decoder
	scaled   [FrameSymbols]int8
}

// Push implements [fec.Deframer].
func (d *Deframer) Push(symbols []float32) (frames []fec.Frame) {
	for _, x := range symbols {
		x = soft.Clean(x)
		d.window.Push(x, FrameSymbols)
		d.signs[d.phase] = d.signs[d.phase]<<1 | soft.Bit(x)
		if d.phase++; d.phase == rows {
			d.phase = 0
		}
		start := d.window.End - FrameSymbols
		wrong := bits.OnesCount64(d.signs[d.phase] ^ syncBits)
		inverted := wrong > 32
		wrong = min(wrong, 64-wrong)
		follows := d.haveLast && start == d.last.Position+FrameSymbols
		if start < 0 || wrong > manyWrong && !follows {
			continue
		}
		received := d.window.From(start)
		if wrong > fewWrong && !standsOut(received) {
			if inverted = d.last.Inverted; !follows {
				continue
			}
		}
		if f, ok := d.decode(received, inverted); ok {
			f.Position = start
			frames = append(frames, f)
			d.last, d.haveLast = fec.Frame{Position: start, Inverted: inverted}, true
		}
	}
	return frames
}

func standsOut(received []float32) bool {
	var correlation, energy float64
	for i := range columns {
		x := float64(received[i*rows])
		correlation += x * (float64(sync[i]&1)*2 - 1)
		energy += x * x
	}
	return correlation*correlation > leastSigmas*leastSigmas*energy
}

func (d *Deframer) decode(received []float32, inverted bool) (fec.Frame, bool) {
	// The median of a sample sets the scale, so that spikes do not.
	var sample [FrameSymbols / 41]float32
	sizes := sample[:0]
	for i := range sample {
		if x := received[41*i]; x != 0 {
			sizes = append(sizes, max(x, -x))
		}
	}
	if len(sizes) < len(sample)/2 {
		return fec.Frame{}, false // the code's rate is 0.4, so it needs about half of the symbols
	}
	slices.Sort(sizes)
	scale := 28 / float64(sizes[len(sizes)/2])
	if inverted {
		scale = -scale
	}
	for i, x := range received {
		// Rounding down keeps the sign of a small symbol; the half that it loses is
		// far below the noise.
		d.scaled[i] = int8(math.Floor(clamp(float64(x) * scale)))
	}
	var data [FrameSize]byte
	corrections, err := d.decoder.Decode(&data, d.scaled[:])
	if err != nil {
		return fec.Frame{}, false
	}
	return fec.Frame{Data: slices.Clone(data[:]), Corrections: corrections, Inverted: inverted}, true
}

func clamp(x float64) float64 {
	if x > 127 {
		return 127
	} else if x < -127 {
		return -127
	}
	return x
}

// PushBits implements [fec.Deframer].
func (d *Deframer) PushBits(bits []byte) []fec.Frame { return soft.PushBits(d, bits) }

// Close implements [fec.Deframer]. The sync bits are spread over the whole
// frame, so a cut one is noticed only if about half of it came, or a sixth if it
// starts the stream or follows another.
func (d *Deframer) Close() (err error) {
	first := int64(0)
	if d.haveLast {
		first = d.last.Position + FrameSymbols
	}
	for start := max(first, d.window.End-FrameSymbols+1); start < d.window.End && err == nil; start++ {
		received := d.window.From(start)
		seen, wrong := 0, 0
		for ; seen*rows < len(received); seen++ {
			wrong += int(soft.Bit(received[seen*rows])) ^ int(sync[seen]&1)
		}
		if p := chance(seen, min(wrong, seen-wrong)); p < 1e-9 || p < 5e-4 && start == first {
			err = layer.At(satcodec.ErrLength, "Frame", start, "the end of the stream after "+strconv.Itoa(len(received))+" symbols", "5200")
		}
	}
	*d = Deframer{}
	return err
}

// chance is that of n random bits having at most so many wrong.
func chance(n, wrong int) (sum float64) {
	term := math.Ldexp(1, -n)
	for k := 0; k <= wrong; k++ {
		sum += term
		term *= float64(n-k) / float64(k+1)
	}
	return sum
}
