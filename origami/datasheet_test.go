package origami_test

import (
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami"
)

func TestDataSheetFacts(t *testing.T) {
	testkit.Facts(t, origami.NewBeacon().Fields(), "nominal")
	saving := (&origami.Beacon{Mode: 0b0110}).Fields()
	testkit.Facts(t, slices.DeleteFunc(saving, func(f satcodec.Field) bool { return f.Name != "Bus5V" }), "saving")
	for status, want := range map[origami.ErrorStatus]string{
		0x00: "normal", 0x03: "battery voltage read", 0x0C: "threshold read", 0x30: "previous mode read", 0xC0: "mode switch", 0x55: "abnormal termination",
	} {
		testkit.Equal(t, status.String(), want)
	}
	testkit.Near(t, (&origami.Beacon{Wide: true, Battery2: 3, Battery2Low: 232}).Battery2Volts(), 0.009*1000, 1e-9)
	testkit.Equal(t, origami.Satellite().Downlinks[0].Baud, 20)
}
