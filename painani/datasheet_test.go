package painani_test

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
)

func TestDataSheetFacts(t *testing.T) {
	for _, m := range []satcodec.Message{
		new(painani.InstantTelemetry), new(painani.IntermediateTelemetry), new(painani.Navigation), new(painani.Orbit), new(painani.GetNavigation),
	} {
		testkit.Facts(t, m.Fields(), m.Type())
	}
}
