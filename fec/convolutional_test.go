package fec_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleStreamViterbi() {
	code := fec.ConvolutionalNASADSN
	symbols := fec.AppendSymbols(nil, code.AppendStream(nil, []byte("hello"), 0))
	symbols[20] = -symbols[20]

	v := fec.StreamViterbi{Code: code}
	data := v.Push(nil, fec.AppendQuantized(nil, symbols))
	fmt.Printf("%s\n", v.Flush(data))
	// Output: hello
}

func quantized(bits []byte) []int8 { return fec.AppendQuantized(nil, fec.AppendSymbols(nil, bits)) }

func anyCode(t *rapid.T) fec.Convolutional { return fec.Convolutional(rapid.Byte().Draw(t, "code")) }

func TestConvolutionalCheckValues(t *testing.T) {
	marker := testkit.Hex("1acffc1d")
	for code, sent := range map[fec.Convolutional]string{
		fec.ConvolutionalCCSDS:             "56081c971aa73d3e",
		fec.ConvolutionalNASADSN:           "a9042c6b255b3e3d",
		fec.ConvolutionalCCSDSUninverted:   "035d49c24ff2686b",
		fec.ConvolutionalNASADSNUninverted: "03ae86c18ff19497",
	} {
		t.Run(sent, func(t *testing.T) {
			want := testkit.Hex(sent)
			testkit.Equal(t, code.AppendStream(nil, marker, 0), want)
			testkit.Equal(t, code.AppendStream(nil, marker[1:], marker[0]), want[2:])
			testkit.Equal(t, code.Append(nil, marker)[:len(want)], want)

			stream := fec.StreamViterbi{Code: code}
			testkit.Equal(t, stream.Flush(stream.Push(nil, quantized(want))), marker)

			block, got := fec.Viterbi{Code: code}, make([]byte, len(marker))
			testkit.OK(t, block.Decode(got, append(quantized(want), make([]int8, 12)...), nil))
			testkit.Equal(t, got, marker)
		})
	}
}

func TestEveryFormIsAsStrong(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		const freeDistance, symbolSize = 10, 24
		v, data := fec.Viterbi{Code: anyCode(t)}, testkit.Bytes(t, 1, 50)
		soft := quantized(v.Code.Append(nil, data))[:fec.ConvolutionalSymbols(len(data))]
		confidence := testkit.Must(v.Confidence(nil, data, soft, nil))
		testkit.Equal(t, confidence, slices.Repeat([]uint16{freeDistance * symbolSize}, len(data)))
	})
}

func TestStreamInAnyChunks(t *testing.T) {
	var v fec.StreamViterbi
	testkit.Check(t, func(t *rapid.T) {
		v.Code = anyCode(t)
		random := testkit.Rand(rapid.Uint64().Draw(t, "seed"))
		size := rapid.SampledFrom([]int{0, 2, 126, 127, 128, 255, 256, 700}).Draw(t, "size")
		data := testkit.Random(random, size+1)
		soft := quantized(v.Code.AppendStream(nil, data, rapid.Byte().Draw(t, "previous")))
		for at := 30; at < len(soft)-60; at += 20 + random.IntN(20) {
			soft[at] = -soft[at]
		}
		soft = soft[:16*size+rapid.IntRange(0, 15).Draw(t, "symbols over")]

		got, pushed := []byte{}, 0
		for chunk := range slices.Chunk(soft, rapid.IntRange(1, 5000).Draw(t, "chunk")) {
			got = v.Push(got, chunk)
			pushed += len(chunk)
			testkit.AtMost(t, pushed/16-len(got), 145)
		}
		testkit.Equal(t, v.Flush(got), data[:size])
	})
}

func TestStreamDecodesAsWellAsABlock(t *testing.T) {
	random := testkit.Rand(1)
	data := testkit.Random(random, 20000)
	symbols := fec.AppendSymbols(nil, fec.AppendConvolutional(nil, data))[:fec.ConvolutionalSymbols(len(data))]
	for i := range symbols {
		symbols[i] += float32(0.8 * random.NormFloat64()) // an Eb/N0 of 2 dB
	}
	soft := fec.AppendQuantized(nil, symbols)
	wrongBytes := func(got []byte) (n int) {
		for i := range data {
			n += min(int(got[i]^data[i]), 1)
		}
		return n
	}
	block := make([]byte, len(data))
	testkit.OK(t, new(fec.Viterbi).Decode(block, soft, nil))
	var v fec.StreamViterbi
	testkit.AtLeast(t, wrongBytes(block), 100)
	testkit.AtMost(t, wrongBytes(v.Flush(v.Push(nil, soft))), wrongBytes(block)+2)
}

func FuzzStreamViterbi(f *testing.F) {
	f.Add([]byte("some symbols, taken as they are, and more"), byte(1))
	f.Fuzz(func(t *testing.T, b []byte, code byte) {
		soft := make([]int8, len(b))
		for i := range b {
			soft[i] = int8(b[i])
		}
		v := fec.StreamViterbi{Code: fec.Convolutional(code)}
		data := v.Flush(v.Push(nil, soft))
		testkit.Equal(t, len(data), len(soft)/16)
		again := v.Push(nil, quantized(v.Code.AppendStream(nil, data, 0)))
		testkit.Equal(t, v.Flush(again), data)
	})
}

// streaming decodes as many bytes as [viterbi] does.
func streaming() func() {
	data := testkit.Random(testkit.Rand(1), 320)
	soft := quantized(fec.ConvolutionalCCSDS.AppendStream(nil, data, data[len(data)-1]))
	v, out := new(fec.StreamViterbi), make([]byte, 0, 2*len(data))
	return func() { v.Push(out, soft) }
}

func TestAStreamAllocatesNothing(t *testing.T) { testkit.NoAllocs(t, streaming()) }

func BenchmarkStreamViterbi(b *testing.B) { testkit.Against(b, "block", viterbi(), streaming()) }
