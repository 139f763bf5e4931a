package main

import (
	"os"
	"testing"

	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestCommittedTablesAreCurrent(t *testing.T) {
	for _, format := range detect.Formats() {
		page := testkit.Must(os.ReadFile("../../../docs/" + string(format) + ".md"))
		testkit.Equal(t, string(page), string(withTables(page, format)))
	}
}

func TestRows(t *testing.T) {
	testkit.Contains(t, string(withTables(nil, "aistech")), "| 149 | `Battery` | P_EPS_VBATT | u16 | V | 0.001x |")
	testkit.Contains(t, string(withTables(nil, "uosat")), "| 27 | `BatteryVoltage` | Battery Voltage | u12 | V | 0.0176724x - 0.1033 |", "| 100 | `PCMSelected`")
}
