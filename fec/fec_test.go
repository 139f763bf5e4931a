package fec_test

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleReedSolomon() {
	word := append([]byte("telemetry"), make([]byte, 32)...)
	_ = fec.CCSDS().Encode(word)
	copy(word, "XXX")
	corrected, err := fec.CCSDS().Decode(word, nil)
	fmt.Printf("%s %d %v\n", word[:9], corrected, err)
	// Output: telemetry 3 <nil>
}

func ExampleViterbi() {
	symbols := softSymbols([]byte("hello"))
	symbols[10], symbols[30] = -symbols[10], -symbols[30]
	var v fec.Viterbi
	data := make([]byte, 5)
	_ = v.Decode(data, symbols, nil)
	fmt.Printf("%s\n", data)
	// Output: hello
}

func TestCheckValues(t *testing.T) {
	word := make([]byte, 33)
	word[0] = 1
	testkit.OK(t, fec.CCSDS().Encode(word))
	testkit.Equal(t, word[1:], testkit.Hex("5b7f56101e0deb61a5082a3656ab207120ab56362a08a561eb0d1e10567f5b01"))
	sequence := make([]byte, 263)
	fec.Randomize(sequence)
	testkit.Equal(t, sequence[:8], testkit.Hex("ff480ec09a0d70bc"))
	testkit.Equal(t, sequence[255:], sequence[:8])
	testkit.Equal(t, testkit.Must(fec.GolayEncode(0x028)), 0x65A028)
}

func TestDualBasis(t *testing.T) {
	// libfec's encode_rs_ccsds gives this parity for the one byte 01.
	word := make([]byte, 33)
	word[0] = 1
	testkit.OK(t, fec.CCSDSDual().Encode(word))
	testkit.Equal(t, word[1:], testkit.Hex("660827f283411b8b28e61fad2759c879c85927ad1fe6288b1b4183f227086601"))
}

func TestGolayCorrectsThreeAndDetectsFour(t *testing.T) {
	random := testkit.Rand(1)
	for pattern := range uint32(1 << 24) {
		if n := bits.OnesCount32(pattern); n <= 4 {
			sent := uint16(random.IntN(4096))
			data, corrected, err := fec.GolayDecode(testkit.Must(fec.GolayEncode(sent)) ^ pattern)
			if n == 4 {
				testkit.Fails(t, err, satcodec.ErrUncorrectable)
			} else if data != sent || corrected != n || err != nil {
				t.Fatalf("errors %06x: got %03x, %d, %v; want %03x", pattern, data, corrected, err, sent)
			}
		}
	}
}

func TestReedSolomonWithinAndBeyondItsBound(t *testing.T) {
	codes := []*fec.ReedSolomon{fec.CCSDS(), fec.CCSDSDual()}
	for _, p := range []fec.ReedSolomonParams{
		{Field: 0x11D, FirstRoot: 0, Step: 1, Parity: 1},
		{Field: 0x11D, FirstRoot: 1, Step: 1, Parity: 7},
		{Field: 0x12B, FirstRoot: 254, Step: 254, Parity: 70},
		{Field: 0x187, FirstRoot: 5, Step: 7, Parity: 254},
	} {
		codes = append(codes, testkit.Must(fec.NewReedSolomon(p)))
	}
	testkit.Check(t, func(t *rapid.T) {
		for _, code := range codes {
			random := testkit.Rand(rapid.Uint64().Draw(t, "seed"))
			sent := testkit.Random(random, rapid.IntRange(code.Parity()+1, 255).Draw(t, "size"))
			testkit.OK(t, code.Encode(sent))
			erased := rapid.IntRange(0, code.Parity()).Draw(t, "erasures")
			places := random.Perm(len(sent))
			word, changed := bytes.Clone(sent), 0
			for _, at := range places[:erased+(code.Parity()-erased)/2] {
				e := byte(random.IntN(256))
				word[at], changed = word[at]^e, changed+min(int(e), 1)
			}
			testkit.Equal(t, testkit.Must(code.Decode(word, places[:erased])), changed)
			testkit.Equal(t, word, sent)
			checkWord(t, code, testkit.Random(random, len(sent)), places[:erased])
		}
	})
}

// checkWord holds that any word is either left alone or made a word of the code.
func checkWord(t testkit.T, code *fec.ReedSolomon, received []byte, erasures []int) {
	word := bytes.Clone(received)
	if _, err := code.Decode(word, erasures); testkit.Refused(t, err) {
		testkit.Equal(t, word, received)
		return
	}
	again := bytes.Clone(word)
	testkit.OK(t, code.Encode(again))
	testkit.Equal(t, again, word)
}

func TestCorrectionInTheShortenedPartFails(t *testing.T) {
	word := make([]byte, 255)
	word[0], word[200] = 1, 2
	testkit.OK(t, fec.CCSDS().Encode(word))
	testkit.Fails(t, testkit.Err(fec.CCSDS().Decode(word[1:], nil)), satcodec.ErrUncorrectable)
}

func TestInterleaving(t *testing.T) {
	code := fec.CCSDS()
	sent := testkit.Random(testkit.Rand(1), 5*100)
	testkit.OK(t, code.EncodeInterleaved(sent, 5))
	var third []byte
	for i := 2; i < len(sent); i += 5 {
		third = append(third, sent[i])
	}
	testkit.Equal(t, testkit.Must(code.Decode(third, nil)), 0)

	block := bytes.Clone(sent)
	for i := range 80 {
		block[i] ^= 0xFF
	}
	block[84] ^= 0xFF
	damaged := bytes.Clone(block)
	testkit.Fails(t, testkit.Err(code.DecodeInterleaved(block, 5, nil)), satcodec.ErrUncorrectable, "word 4")
	testkit.Equal(t, block, damaged)
	testkit.Equal(t, testkit.Must(code.DecodeInterleaved(block, 5, []int{4, 9})), 81)
	testkit.Equal(t, block, sent)
}

func TestRefusals(t *testing.T) {
	code, word := fec.CCSDS(), make([]byte, 255)
	for _, p := range []fec.ReedSolomonParams{
		{Field: 0x11B, FirstRoot: 0, Step: 1, Parity: 2},
		{Field: 0x87, FirstRoot: 0, Step: 1, Parity: 2},
		{Field: 0x187, FirstRoot: -1, Step: 1, Parity: 2},
		{Field: 0x187, FirstRoot: 0, Step: 3, Parity: 2},
		{Field: 0x187, FirstRoot: 0, Step: 1, Parity: 255},
	} {
		testkit.Fails(t, testkit.Err(fec.NewReedSolomon(p)), satcodec.ErrRange)
	}
	_, _, golayErr := fec.GolayDecode(1 << 24)
	for _, err := range []error{
		golayErr, testkit.Err(fec.GolayEncode(4096)), testkit.Err(code.Decode(word, []int{255})), testkit.Err(code.Decode(word, []int{1, 1})),
		code.EncodeInterleaved(word, 0), testkit.Err(code.DecodeInterleaved(word, 1, []int{-1})),
	} {
		testkit.Fails(t, err, satcodec.ErrRange)
	}
	var v fec.Viterbi
	for _, err := range []error{
		code.Encode(word[:32]), testkit.Err(code.Decode(make([]byte, 256), nil)), testkit.Err(code.DecodeInterleaved(word, 2, nil)),
		v.Decode(word, nil, nil), testkit.Err(v.Confidence(nil, nil, make([]int8, 12), []bool{true})),
	} {
		testkit.Fails(t, err, satcodec.ErrLength)
	}
	testkit.Fails(t, testkit.Err(code.Decode(word, testkit.Rand(1).Perm(33))), satcodec.ErrUncorrectable)
}

// softSymbols encodes a bit at a time, as the code is defined.
func softSymbols(data []byte) (symbols []int8) {
	register := uint(0)
	for i := range 8*len(data) + 6 {
		if register <<= 1; i < 8*len(data) {
			register |= uint(data[i/8] >> (7 - i%8) & 1)
		}
		symbols = append(symbols, int8(bits.OnesCount(register&0x4F)%2*60-30), int8(30-bits.OnesCount(register&0x6D)%2*60))
	}
	return symbols
}

func TestConvolutionalRoundTrip(t *testing.T) {
	var v fec.Viterbi
	testkit.Check(t, func(t *rapid.T) {
		data := testkit.Bytes(t, 0, 50)
		want := softSymbols(data)
		for i, x := range fec.AppendSymbols(nil, fec.AppendConvolutional(nil, data))[:len(want)] {
			testkit.Equal(t, 30*x, float32(want[i]))
		}
		for range 4 { // the code's free distance is 10
			at := rapid.IntRange(0, len(want)-1).Draw(t, "error")
			want[at] = -want[at]
		}
		got := make([]byte, len(data))
		testkit.OK(t, v.Decode(got, want, nil))
		testkit.Equal(t, got, data)
	})
}

// With one or two unknown bytes, trying every value is an independent decoder.
func TestViterbiIsMaximumLikelihood(t *testing.T) {
	var v fec.Viterbi
	random := testkit.Rand(1)
	for _, known := range [][]bool{{false}, {true, false, true}, {true, false}, {false, false, true}} {
		data := testkit.Random(random, len(known))
		soft := make([]int8, fec.ConvolutionalSymbols(len(data)))
		for i := range soft {
			soft[i] = int8(random.IntN(256))
		}
		first := slices.Index(known, false)
		unknown := slices.DeleteFunc(slices.Clone(known), func(k bool) bool { return k })
		best := slices.Repeat([]int{-1 << 30}, 256) // for each value of the first unknown byte
		for value := range 1 << (8 * len(unknown)) {
			trial := bytes.Clone(data)
			copy(trial[first:], []byte{byte(value), byte(value >> 8)}[:len(unknown)])
			score := 0
			for i, sent := range softSymbols(trial) {
				score += int(soft[i]) * int(sent+30) / 60
			}
			best[byte(value)] = max(best[byte(value)], score)
		}
		sorted := slices.Sorted(slices.Values(best))
		testkit.OK(t, v.Decode(data, soft, known))
		testkit.Equal(t, best[data[first]], sorted[255])
		testkit.Equal(t, int(testkit.Must(v.Confidence(nil, data, soft, known))[first]), sorted[255]-sorted[254])
	}
}

func FuzzReedSolomon(f *testing.F) {
	f.Add(append([]byte{1, 2}, make([]byte, 40)...), []byte{0})
	f.Fuzz(func(t *testing.T, word, erased []byte) {
		var erasures []int
		for _, at := range erased {
			erasures = append(erasures, int(at))
		}
		checkWord(t, fec.CCSDS(), word, erasures)
	})
}

func FuzzViterbi(f *testing.F) {
	f.Add([]byte("some symbols, taken as they are, and more"))
	f.Fuzz(func(t *testing.T, b []byte) {
		data := make([]byte, len(b)/16)
		soft := make([]int8, fec.ConvolutionalSymbols(len(data)))
		for i := range min(len(b), len(soft)) {
			soft[i] = int8(b[i])
		}
		var v fec.Viterbi
		testkit.OK(t, v.Decode(data, soft, nil))
		again := make([]byte, len(data))
		testkit.OK(t, v.Decode(again, softSymbols(data), nil))
		testkit.Equal(t, again, data)
	})
}

func decoding(errors int) func() {
	random := testkit.Rand(1)
	damaged, word := testkit.Random(random, 255), make([]byte, 255)
	_ = fec.CCSDS().Encode(damaged)
	for _, at := range random.Perm(255)[:errors] {
		damaged[at] ^= byte(1 + random.IntN(255))
	}
	return func() {
		copy(word, damaged)
		testkit.Must(fec.CCSDS().Decode(word, nil))
	}
}

func encoding() func() {
	word := testkit.Random(testkit.Rand(1), 255)
	return func() { _ = fec.CCSDS().Encode(word) }
}

func viterbi() func() {
	data := testkit.Random(testkit.Rand(1), 320)
	soft, v := softSymbols(data), new(fec.Viterbi)
	return func() { _ = v.Decode(data, soft, nil) }
}

func TestNoAllocations(t *testing.T) {
	for _, op := range []func(){encoding(), decoding(0), decoding(16), viterbi()} {
		testkit.NoAllocs(t, op)
	}
}

func TestAWordThatFailsAllocatesNothing(t *testing.T) {
	word := testkit.Random(testkit.Rand(1), 255)
	for _, code := range []*fec.ReedSolomon{fec.CCSDS(), fec.CCSDSDual()} {
		testkit.Fails(t, testkit.Err(code.DecodeInterleaved(word, 1, nil)), satcodec.ErrUncorrectable, "word 0")
		for _, erased := range []int{0, 12, 33} {
			erasures := testkit.Rand(1).Perm(erased)
			var err error
			testkit.NoAllocs(t, func() { _, err = code.Decode(word, erasures) })
			testkit.Equal(t, err.Error(), "fec: Reed-Solomon word: uncorrectable: found too many errors, "+
				"want erasures and twice the errors to come to 32 at most")
		}
	}
}

// The module internal/test/peers has these benchmarks beside libfec and VOLK.

func BenchmarkRSEncode(b *testing.B) { testkit.Repeat(b, encoding()) }
func BenchmarkViterbi(b *testing.B)  { testkit.Repeat(b, viterbi()) }

func BenchmarkRSDecode(b *testing.B) {
	for _, errors := range []int{0, 16} {
		b.Run(fmt.Sprint("errors=", errors), func(b *testing.B) { testkit.Repeat(b, decoding(errors)) })
	}
}
