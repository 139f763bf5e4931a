package gen_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/codectest/gen"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestForAnySatellite(t *testing.T) {
	satellite := stranger.Satellite()
	rounds := 0 // rapid runs fewer with -short
	different := map[string]bool{}
	testkit.Check(t, func(t *rapid.T) {
		frame := testkit.Must(gen.For(satellite).Draw(t, "message").AppendBinary(nil))
		testkit.Equal(t, testkit.Must(testkit.Must(satellite.Decode(frame)).AppendBinary(nil)), frame)
		rounds++
		different[string(frame)] = true
	})
	testkit.AtLeast(t, len(different), rounds/2+1)
}
