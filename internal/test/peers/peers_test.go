package peers

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func damaged(random *rand.Rand, word []byte, places []int) []byte {
	word = bytes.Clone(word)
	for _, at := range places {
		word[at] ^= byte(1 + random.IntN(255))
	}
	return word
}

func TestReedSolomonAgrees(t *testing.T) {
	random := testkit.Rand(1)
	for dual, code := range map[bool]*fec.ReedSolomon{false: fec.CCSDS(), true: fec.CCSDSDual()} {
		for range 5000 {
			ours := testkit.Random(random, 60+random.IntN(196))
			theirs := bytes.Clone(ours)
			testkit.OK(t, code.Encode(ours))
			RSEncode(1, theirs, dual)
			testkit.Equal(t, ours, theirs)

			places := random.Perm(len(ours))[:random.IntN(25)]
			erasures := places[:random.IntN(min(len(places), 8)+1)/2*2]
			ours = damaged(random, ours, places)
			theirs, ok := RSDecode(1, ours, erasures, dual)
			if _, err := code.Decode(ours, erasures); ok {
				testkit.OK(t, err)
				testkit.Equal(t, ours, theirs)
			} else if err == nil {
				t.Fatalf("got the word %x, where libfec finds none", ours)
			}
		}
	}
}

func noisy(random *rand.Rand, bits []byte, n int, sigma float64) []int8 {
	soft := make([]int8, n)
	for i, x := range fec.AppendSymbols(nil, bits)[:n] {
		soft[i] = int8(max(-127, min(127, 32*(float64(x)+sigma*random.NormFloat64()))))
	}
	return soft
}

// Where noise makes Viterbi wrong, the two decoders may break a tie differently,
// so there libfec's path must score no better than ours.
func TestViterbiAgrees(t *testing.T) {
	random := testkit.Rand(1)
	var v fec.Viterbi
	for _, sigma := range []float64{0.4, 0.9} {
		for range 300 {
			sent := testkit.Random(random, 320)
			soft := noisy(random, fec.AppendConvolutional(nil, sent), fec.ConvolutionalSymbols(320), sigma)
			ours, theirs := make([]byte, 320), make([]byte, 320)
			testkit.OK(t, v.Decode(ours, soft, nil))
			Viterbi(1, theirs, soft)
			score := func(data []byte) (sum float32) {
				for i, x := range fec.AppendSymbols(nil, fec.AppendConvolutional(nil, data))[:len(soft)] {
					sum += x * float32(soft[i])
				}
				return sum
			}
			testkit.AtLeast(t, score(ours), score(theirs))
			if sigma < 0.5 {
				testkit.Equal(t, ours, theirs)
				VOLKViterbi(1, theirs, soft)
				testkit.Equal(t, ours, theirs)
			}
		}
	}
}

// against reports how many times as fast as each peer op is. They take turns,
// so that a busy machine slows all alike.
func against(b *testing.B, op func(), peers map[string]func(n int)) {
	const turn = 200
	op()
	b.ReportAllocs()
	b.ResetTimer()
	var ours time.Duration
	spent := map[string]time.Duration{}
	for done := 0; done < b.N; done += turn {
		n := min(turn, b.N-done)
		start := time.Now()
		for range n {
			op()
		}
		ours += time.Since(start)
		for name, peer := range peers {
			start := time.Now()
			peer(n)
			spent[name] += time.Since(start)
		}
	}
	for name, d := range spent {
		b.ReportMetric(float64(d)/float64(ours), "×"+name)
	}
	b.ReportMetric(float64(ours)/float64(b.N), "ns/op")
}

func BenchmarkRSEncode(b *testing.B) {
	word := testkit.Random(testkit.Rand(1), 255)
	against(b, func() { _ = fec.CCSDS().Encode(word) }, map[string]func(int){"libfec": func(n int) { RSEncode(n, word, false) }})
}

func BenchmarkRSDecode(b *testing.B) {
	for _, errors := range []int{0, 16} {
		random := testkit.Rand(1)
		word := testkit.Random(random, 255)
		testkit.OK(b, fec.CCSDS().Encode(word))
		received := damaged(random, word, random.Perm(255)[:errors])
		b.Run(fmt.Sprint("errors=", errors), func(b *testing.B) {
			against(b, func() {
				copy(word, received)
				testkit.Must(fec.CCSDS().Decode(word, nil))
			}, map[string]func(int){"libfec": func(n int) { RSDecode(n, received, nil, false) }})
		})
	}
}

func BenchmarkViterbi(b *testing.B) {
	random := testkit.Rand(1)
	data := testkit.Random(random, 320)
	soft := noisy(random, fec.AppendConvolutional(nil, data), fec.ConvolutionalSymbols(320), 0.5)
	var v fec.Viterbi
	against(b, func() { _ = v.Decode(data, soft, nil) }, map[string]func(int){
		"libfec": func(n int) { Viterbi(n, data, soft) },
		"VOLK":   func(n int) { VOLKViterbi(n, data, soft) },
	})
}

func BenchmarkAO40Decode(b *testing.B) {
	random := testkit.Rand(1)
	sent, sequence := testkit.Random(random, 256), make([]byte, 320)
	fec.Randomize(sequence)
	soft := noisy(random, testkit.Must(ao40.Encode(sent)), ao40.FrameSymbols, 0)
	var d ao40.Decoder
	var frame [256]byte
	if !AO40(1, frame[:], soft, sequence) {
		b.Fatal("the peer does not decode a frame with no noise")
	}
	testkit.Equal(b, frame[:], sent)
	against(b, func() { testkit.Must(d.Decode(&frame, soft)) }, map[string]func(int){"libfec": func(n int) { AO40(n, frame[:], soft, sequence) }})
}
