package linecode_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/internal/linecode"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestAFlagEndsUnstuffing(t *testing.T) {
	bits := linecode.AppendStuffed(nil, linecode.Bits{1, 1, 1, 1, 1, 1})
	testkit.Equal(t, bits, linecode.Bits{1, 1, 1, 1, 1, 0, 1})
	unstuffed, rest := linecode.Unstuff(linecode.AppendFlags(bits, 8))
	testkit.Equal(t, unstuffed, linecode.Bits{1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1})
	testkit.Equal(t, rest, linecode.Bits{1, 0})
}

func TestFlagsInNRZI(t *testing.T) {
	bits := linecode.AppendFlags(nil, 12)
	linecode.Encode(bits, false)
	testkit.Equal(t, linecode.PackHighestFirst(bits), []byte{0xFE, 0xF0})
}

func TestRoundTrip(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		data := testkit.Bytes(t, 1, 100)
		decoder := linecode.Decoder{Scrambled: rapid.Bool().Draw(t, "scrambled")}
		bits := linecode.AppendStuffed(nil, linecode.AppendBytes(nil, data))
		linecode.Encode(bits, decoder.Scrambled)
		for i, bit := range bits {
			bits[i] = decoder.Next(bit)
		}
		bits, _ = linecode.Unstuff(bits)
		testkit.Equal(t, linecode.PackLowestFirst(nil, bits), data)
	})
}
