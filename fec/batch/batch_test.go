package batch_test

import (
	"bytes"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/batch"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleCodec() {
	const depth = 4000
	codec, _ := batch.NewCodec(223)
	block := bytes.Repeat([]byte{7}, 255*depth)
	_ = codec.Encode(block)
	block[100*depth+1234]++ // byte 100 of word 1234
	fmt.Println(codec.Damaged(block))
	// Output: [1234] <nil>
}

func TestSameAsFEC(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		size, depth := rapid.IntRange(1, 223).Draw(t, "size"), rapid.IntRange(1, 2500).Draw(t, "depth")
		codec := testkit.Must(batch.NewCodec(size))
		want := testkit.Random(testkit.Rand(1), (size+32)*depth)
		got := bytes.Clone(want)
		testkit.OK(t, fec.CCSDS().EncodeInterleaved(want, depth))
		testkit.OK(t, codec.Encode(got))
		testkit.Equal(t, got, want)
		testkit.Equal(t, testkit.Must(codec.Damaged(got)), nil)
		at := rapid.IntRange(0, len(got)-1).Draw(t, "damage")
		got[at]++
		testkit.Equal(t, testkit.Must(codec.Damaged(got)), []int{at % depth})
	})
}

func TestRefusals(t *testing.T) {
	testkit.Fails(t, testkit.Err(batch.NewCodec(224)), satcodec.ErrRange)
	testkit.Fails(t, testkit.Must(batch.NewCodec(223)).Encode(make([]byte, 256)), satcodec.ErrLength)
}

// BenchmarkEncode compares with fec on as many words that lie one after another,
// which is the layout that suits fec best.
func BenchmarkEncode(b *testing.B) {
	codec := testkit.Must(batch.NewCodec(223))
	for _, depth := range []int{64, 256, 512, 1024, 2048, 8192} {
		block := testkit.Random(testkit.Rand(1), 255*depth)
		b.Run(fmt.Sprint("words=", depth), func(b *testing.B) {
			testkit.Against(b, "fec", func() {
				for i := range depth {
					_ = fec.CCSDS().Encode(block[255*i:][:255])
				}
			}, func() { _ = codec.Encode(block) })
		})
	}
}
