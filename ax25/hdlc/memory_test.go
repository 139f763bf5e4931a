package hdlc_test

import (
	"testing"

	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/internal/test/linktest"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestNoiseAndCloseAllocateNothing(t *testing.T) {
	noise := linktest.Noise(1, 30_000)
	for name, d := range map[string]*hdlc.Deframer{"plain": {Strict: true}, "scrambled": {G3RUH: true, Strict: true}} {
		t.Run(name, func(t *testing.T) {
			testkit.NoAllocs(t, func() {
				d.Push(noise)
				testkit.OK(t, d.Close())
			})
		})
	}
}
