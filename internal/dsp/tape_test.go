package dsp

import (
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestTapeKeepsItsNumbersWhenItForgets(t *testing.T) {
	var tape Tape[int]
	tape.Add(0, 10, 20, 30, 40, 50)
	for _, step := range []struct{ before, start int64 }{{-5, 0}, {2, 0}, {3, 3}, {1, 3}} {
		tape.Forget(step.before)
		testkit.Equal(t, tape.Start, step.start)
		testkit.Equal(t, tape.Between(4, 100), []int{40, 50})
	}
	testkit.Equal(t, []int{tape.At(2), tape.At(3), tape.At(6), tape.At(1<<32 + 3)}, []int{0, 30, 0, 0})
	testkit.Equal(t, tape.Between(5, 4), nil)

	tape.Forget(1 << 40)
	testkit.Equal(t, tape, Tape[int]{Start: 6})
}
