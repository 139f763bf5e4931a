package main

import (
	"bytes"
	"os/exec"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestPrintsReadingsAndFailures(t *testing.T) {
	program := exec.Command("go", "run", ".")
	program.Stdin = bytes.NewReader(testkit.Hex("c0 00 0102 c0  c0 00" + testkit.UoSATHeader + testkit.UoSATSample + "c0"))
	testkit.Contains(t, string(testkit.Must(program.Output())), "skipped: stdin: frame 1", "uosat Packet BatteryVoltage 13.5397928 V\n")
}
