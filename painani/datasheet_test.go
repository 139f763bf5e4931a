package painani_test

import (
	"slices"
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

func TestANewOrbitCountIsTheMost(t *testing.T) {
	i := slices.IndexFunc(painani.Messages(), func(m satcodec.Message) bool { return m.Type() == "OrbitCount" })
	testkit.Equal(t, painani.Messages()[i].(*painani.OrbitCount).Count, 50)
}
