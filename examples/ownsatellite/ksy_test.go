package main

import (
	"math"
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/ksy"
)

func TestTheKaitaiFileAgrees(t *testing.T) {
	const frameSize = 38
	fromStructs, fromFile := satellite(), testkit.Must(ksy.Load(os.DirFS(".."), "1kuns.ksy"))
	testkit.Check(t, func(t *rapid.T) {
		frame := fromStructs.Seal(testkit.Bytes(t, frameSize, frameSize))
		want := testkit.Must(fromStructs.Decode(frame)).AppendReadings(nil)
		got := testkit.Must(fromFile.Decode(frame)).AppendReadings(nil)
		testkit.Equal(t, len(got), len(want))
		for i := range want {
			testkit.Near(t, got[i].Value, want[i].Value, 1e-12*math.Abs(want[i].Value))
			testkit.Equal(t, got[i].Unit, want[i].Unit)
		}
		testkit.MustRefuse(t, testkit.Err(fromFile.Decode(append(frame, 0))))
	})
}
