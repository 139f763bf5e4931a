package uosat

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestDataSheetFacts(t *testing.T) {
	var fields []satcodec.Field
	for c := range Channel(49) {
		fields = append(fields, c.field())
	}
	for b := range StatusBit(101) {
		fields = append(fields, b.field())
	}
	testkit.Facts(t, fields, "channels", "status")
}
