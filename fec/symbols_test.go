package fec_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleMismatch() {
	symbols := []float32{2, -2, -1, -3}
	fmt.Println(fec.Mismatch(symbols, []byte{0b1010_0000}))
	// Output: 1 0.125
}

func TestUnknownSymbolsMatchNothing(t *testing.T) {
	unknown := []float32{0, float32(math.NaN()), float32(math.Inf(-1))}
	wrong, share := fec.Mismatch(unknown, []byte{0xFF})
	testkit.Equal(t, wrong, 0)
	testkit.Equal(t, share, 0.5)
	testkit.Equal(t, fec.AppendQuantized(nil, unknown), []int8{0, 0, 0})
}

func TestQuantizingTakesAnyScale(t *testing.T) {
	for _, scale := range []float32{1e-30, 1, 1e30} {
		got := fec.AppendQuantized(nil, []float32{scale, -scale, 0, scale / 2, -2 * scale})
		testkit.Equal(t, got, []int8{24, -24, 0, 12, -48})
	}
}

func TestAWildSymbolLeavesTheOthersTheirSize(t *testing.T) {
	symbols := slices.Repeat([]float32{1}, 1000)
	symbols[0] = -1e30
	got := fec.AppendQuantized(nil, symbols)
	testkit.Equal(t, got[0], -127)
	testkit.AtLeast(t, got[1], 20)
}
