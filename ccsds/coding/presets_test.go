package coding_test

import (
	"testing"

	"github.com/satcodec/satcodec/ccsds/coding"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestPresetsOfSize(t *testing.T) {
	for size, want := range map[int]int{140: 3, 1115: 3, 1784: 3, 1113: 1, 2007: 1, 0: 0, -1: 0} {
		testkit.Equal(t, len(coding.PresetsOfSize(size)), want)
	}
	const markerAndFiveWords = 4 + 5*255
	testkit.Equal(t, coding.PresetsOfSize(1115)[0].Symbols(1115), 8*markerAndFiveWords)
}
