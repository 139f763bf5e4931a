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
	statuses := []origami.ErrorStatus{origami.BatteryReadError, origami.ThresholdReadError, origami.PreviousModeReadError, origami.ModeSwitchError}
	testkit.Equal(t, statuses, []origami.ErrorStatus{0x03, 0x0C, 0x30, 0xC0})
	for count, fits := range map[origami.BatteryVoltage]bool{1023: true, 1024: false} { // the converter has 10 bits
		testkit.Equal(t, (&origami.Beacon{Mode: 5, SEP: 2, RBF: 2, Battery1: count}).Plausible(), fits)
	}
	testkit.Near(t, (&origami.Beacon{Wide: true, Battery2: 3, Battery2Low: 232}).Battery2Volts(), 0.009*1000, 1e-9)
	testkit.Equal(t, origami.Satellite().Downlinks[0].Baud, 20)
}
