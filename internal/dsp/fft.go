package dsp

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// An FFT is the discrete Fourier transform of one size, a power of two. It is safe for
// concurrent use.
//
// It is Cooley and Tukey's algorithm (1965), by decimation in time. A first pass makes
// spectra of four points, in bit-reversed order. If the size is no power of four, the next
// joins them in pairs. Each further pass joins four spectra into one.
type FFT struct {
	size   int
	tiles  []tile
	passes [][]complex64 // the twiddles of those that join four, from the shortest blocks up
}

// tileSide is how many complex numbers fill an AVX2 register.
const tileSide = 4

// A tile is sixteen points of the first pass: four in a row from each quarter of the input,
// which become four in a row in each quarter of the output. The fields are indices.
type tile struct{ from, to uint32 }

// eighthTurns are the factors that join two spectra of four points.
var eighthTurns = [4]complex64{1, (1 - 1i) / math.Sqrt2, -1i, (-1 - 1i) / math.Sqrt2}

var sharedFFTs sharedTables[*FFT]

// PowerOfTwo returns the power of two that is nearest to x, and at least 16.
func PowerOfTwo(x float64) int {
	exponent := math.Round(math.Log2(max(x, 16)))
	return 1 << int(exponent)
}

// NewFFT returns the transform of a size, which is at least 4.
func NewFFT(size int) *FFT { return sharedFFTs.get(size, buildFFT) }

func buildFFT(size int) *FFT {
	f := &FFT{size: size, tiles: orderTiles(size)}
	quarter := 4
	if f.joinsPairs() {
		quarter = 8
	}
	for ; quarter < size; quarter *= 4 {
		f.passes = append(f.passes, makeTwiddles(quarter))
	}
	return f
}

func (f *FFT) joinsPairs() bool { return log2(f.size)%2 == 1 }

// orderTiles lists the tiles in an order that suits the cache. A tile's row is half of a
// cache line. Tiles that are half of the list apart write the same lines, so they go together.
func orderTiles(size int) []tile {
	count := max(size/(tileSide*tileSide), 1)
	tiles := make([]tile, count)
	for i := range tiles {
		index := uint32(i / 2)
		if i%2 == 1 {
			index += uint32(count / 2)
		}
		reversed := bits.Reverse32(index) >> (32 - log2(count))
		tiles[i] = tile{from: tileSide * index, to: tileSide * reversed}
	}
	return tiles
}

// makeTwiddles returns the factors that join four spectra of so many points: w for each
// bin, then w² for each, then w³.
func makeTwiddles(quarter int) []complex64 {
	twiddles := make([]complex64, 3*quarter)
	for bin := range quarter {
		w := cmplx.Rect(1, -2*math.Pi*float64(bin)/float64(4*quarter))
		twiddles[bin] = complex64(w)
		twiddles[quarter+bin] = complex64(w * w)
		twiddles[2*quarter+bin] = complex64(w * w * w)
	}
	return twiddles
}

// Size returns the transform's size.
func (f *FFT) Size() int { return f.size }

// Transform sets dst to the spectrum of src, which must be another slice.
func (f *FFT) Transform(dst, src []complex64) {
	f.transform(dst, src, hasAVX2() && f.size >= tileSide*tileSide)
}

func (f *FFT) transform(dst, src []complex64, avx2 bool) {
	dst, src = dst[:f.size], src[:f.size]
	if avx2 {
		firstPassAVX2(dst, src, f.tiles)
	} else {
		firstPassPortable(dst, src, f.tiles)
	}
	f.join(dst, f.passes, avx2)
}

// join makes one spectrum of a block's spectra of four points. It finishes each quarter of a
// large block before it starts the next, so that most passes work in the cache.
func (f *FFT) join(block []complex64, passes [][]complex64, avx2 bool) {
	const cachedPoints = 2048 // 16 KB, and as much for their twiddles
	joinTwo, joinFour := joinTwoPortable, joinFourPortable
	if avx2 {
		joinTwo, joinFour = joinTwoAVX2, joinFourAVX2
	}
	if len(block) > cachedPoints {
		quarter, last := len(block)/4, len(passes)-1
		for start := 0; start < len(block); start += quarter {
			f.join(block[start:start+quarter], passes[:last], avx2)
		}
		joinFour(block, passes[last], quarter)
		return
	}
	if f.joinsPairs() {
		joinTwo(block, &eighthTurns)
	}
	for _, twiddles := range passes {
		joinFour(block, twiddles, len(twiddles)/3)
	}
}

// butterfly is the transform of four points.
func butterfly(a, b, c, d complex64) (_, _, _, _ complex64) {
	evenSum, evenDifference := a+c, a-c
	oddSum, turned := b+d, timesMinusI(b-d)
	return evenSum + oddSum, evenDifference + turned, evenSum - oddSum, evenDifference - turned
}

func firstPassPortable(dst, src []complex64, tiles []tile) {
	quarter := len(src) / 4
	// A tile's columns go to the quarters in bit-reversed order. Sizes 4 and 8 have fewer columns.
	starts := []int{0, 2 * quarter, quarter, 3 * quarter}
	starts = starts[:min(quarter, tileSide)]
	a, b := part(src, 0, quarter), part(src, 1, quarter)
	c, d := part(src, 2, quarter), part(src, 3, quarter)
	for _, t := range tiles {
		for column, start := range starts {
			i := int(t.from) + column
			out := (*[4]complex64)(dst[start+int(t.to):])
			out[0], out[1], out[2], out[3] = butterfly(a[i], b[i], c[i], d[i])
		}
	}
}

func joinTwoPortable(blocks []complex64, twiddles *[4]complex64) {
	for ; len(blocks) >= 8; blocks = blocks[8:] {
		for i, w := range twiddles {
			even, odd := blocks[i], Mul(blocks[i+4], w)
			blocks[i], blocks[i+4] = even+odd, even-odd
		}
	}
}

func joinFourPortable(blocks, twiddles []complex64, quarter int) {
	w1, w2, w3 := part(twiddles, 0, quarter), part(twiddles, 1, quarter), part(twiddles, 2, quarter)
	for ; len(blocks) > 0; blocks = blocks[4*quarter:] {
		a, b := part(blocks, 0, quarter), part(blocks, 1, quarter)
		c, d := part(blocks, 2, quarter), part(blocks, 3, quarter)
		for i := range a {
			// In bit-reversed order, the second and third spectra have changed places.
			second := Mul(c[i], w1[i])
			third := Mul(b[i], w2[i])
			fourth := Mul(d[i], w3[i])
			a[i], b[i], c[i], d[i] = butterfly(a[i], second, third, fourth)
		}
	}
}

// part returns one of the parts of some length that points are made of.
func part(points []complex64, index, length int) []complex64 { return points[index*length:][:length] }
