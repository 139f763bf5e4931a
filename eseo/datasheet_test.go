package eseo_test

import (
	"slices"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestDataSheetFacts(t *testing.T) {
	for frameType, sections := range map[byte][]string{1: {"common", "block 1"}, 2: {"common", "block 2", "whole orbit"}} {
		frame := testkit.Must(eseo.Decode(append([]byte{0xC0 + frameType, 0x04}, make([]byte, 254)...)))
		testkit.Facts(t, slices.DeleteFunc(frame.Fields(), func(f satcodec.Field) bool { return f.Offset < 16 }), sections...)
	}
}

// The last of the 100 records is the newest, and they are a minute apart.
func TestWhenRecordsWereTaken(t *testing.T) {
	received := time.Unix(1e9, 0)
	for frameType, age := range map[eseo.FrameType]time.Duration{2: 95 * time.Minute, 24: 0} {
		taken, stored := (&eseo.Frame{FrameType: frameType}).Taken(&satcodec.Reading{Sample: 5}, received)
		if !stored {
			t.Fatalf("a reading of frame type %d is not taken for a stored one", frameType)
		}
		testkit.Equal(t, received.Sub(taken), age)
	}
	testkit.Equal(t, eseo.NoData, 0xFFFF)
	testkit.Equal(t, eseo.Satellite().Downlinks[0].Idle, 700*time.Millisecond)
}
