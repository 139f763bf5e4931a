package aistech_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestDataSheetFacts(t *testing.T) {
	for _, beacon := range []aistech.Beacon{new(aistech.OBC), new(aistech.EPS), new(aistech.TTC), new(aistech.AOCS), new(aistech.Temperatures)} {
		frame := aistech.NewFrame(beacon)
		parameters := slices.DeleteFunc(frame.Fields(), func(f satcodec.Field) bool { return !strings.HasPrefix(f.Alias, "P_") })
		testkit.Facts(t, parameters, frame.Type())
	}
}

func TestDownlinks(t *testing.T) {
	testkit.Contains(t, fmt.Sprint(aistech.Satellite().Downlinks), "fsk 9600 ax100", "fsk 4800 ax100")
}
