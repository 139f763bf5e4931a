package main

import (
	"bytes"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	testkit.OK(t, run(bytes.NewReader(testkit.Hex("c0 00 0102 c0  c0 00"+testkit.UoSATHeader+testkit.UoSATSample+"c0")), &out))
	testkit.Contains(t, out.String(), "skipped: detect: unknown", "uosat Packet BatteryVoltage 13.5397928 V\n")
}
