package ao40

import (
	"math"
	"math/bits"
	"strconv"
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A quality says how well the sync shows at some place.
type quality struct {
	wrong  int     // signs of the sync word
	sigmas float64 // the correlation of all the sync's symbols, over that of noise
}

// meets reports whether either measure is good enough.
func (q quality) meets(least quality) bool { return q.wrong <= least.wrong || q.sigmas > least.sigmas }

// The thresholds say where a deframer tries a frame, and how hard.
type thresholds struct {
	manyWrong   int // with more wrong signs, the correlation is not measured
	worthTrying quality
	convincing  quality // enough for erasures
}

// syncWordBits is the length of the sync word: the first row, or its last 64 bits.
func (f *form) syncWordBits() int { return min(f.columns, 64) }

func (f *form) syncWord() uint64 { return f.syncUpTo(f.columns) }

// syncUpTo returns the first bits of the sync, the last of them lowest.
func (f *form) syncUpTo(count int) (word uint64) {
	for i := range count {
		word = word<<1 | uint64(f.sync[i]&1)
	}
	return word
}

// sigmas returns the correlation of a frame's symbols with the sync, in either polarity.
func (f *form) sigmas(received []float32) float64 {
	var correlation, energy float64
	row, at := 0, 0
	for i := range len(f.sync) {
		if i == f.columns {
			row++
			at = row
		}
		x := float64(received[at])
		correlation += x * float64(syncSign(f.sync[i]))
		energy += x * x
		at += f.rows
	}
	if energy == 0 {
		return 0
	}
	return math.Abs(correlation) / math.Sqrt(energy)
}

// A syncSearch sorts hard decisions into the interleaver's rows, so that a sync word comes
// together in one of them.
type syncSearch struct {
	signs [rows]uint64 // at each position modulo the rows, the newest lowest
	row   int
}

// push adds a decision. It returns the first row of a frame that would end here.
func (s *syncSearch) push(bit uint64, rows int) uint64 {
	s.signs[s.row] = s.signs[s.row]<<1 | bit
	s.row++
	if s.row == rows {
		s.row = 0
	}
	return s.signs[s.row]
}

// cutFrame returns an error if a frame started at some position from first on, and the stream
// ended inside it.
func (s *syncSearch) cutFrame(f *form, first, end int64) error {
	tolerated := cutTolerances()
	seen, word := 0, uint64(0)
	for start := max(first, end-int64(f.symbols())+1); start < end; start++ {
		if n := (int(end-start) + f.rows - 1) / f.rows; n != seen {
			seen, word = n, f.syncUpTo(n)
		}
		count := min(seen, 64)
		wrong := bits.OnesCount64((s.signs[start%int64(f.rows)] ^ word) << (64 - count))
		most := tolerated[count].anywhere
		if start == first {
			most = tolerated[count].expected
		}
		if min(wrong, count-wrong) <= most {
			found := "the end of the stream after " + strconv.FormatInt(end-start, 10) + " symbols"
			return fault.Layer(f.name).At(satcodec.ErrLength, "Frame", start, found, strconv.Itoa(f.symbols()))
		}
	}
	return nil
}

// A cutTolerance is how many sync bits of a cut frame may be wrong: at any place, and where a
// frame is expected.
type cutTolerance struct{ anywhere, expected int }

// cutTolerances has one for each number of bits that were seen.
var cutTolerances = sync.OnceValue(func() *[65]cutTolerance {
	var all [65]cutTolerance
	for seen := range all {
		all[seen] = cutTolerance{anywhere: mostWrong(seen, 1e-9), expected: mostWrong(seen, 5e-4)}
	}
	return &all
})

// mostWrong returns the most wrong bits that n random ones stay within by less than some chance, or -1.
func mostWrong(n int, chance float64) (wrong int) {
	term := math.Ldexp(1, -n)
	for sum := term; sum < chance; sum += term {
		term *= float64(n-wrong) / float64(wrong+1)
		wrong++
	}
	return wrong - 1
}
