package main

import (
	"context"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/station/cli"
)

func TestBeacon(t *testing.T) {
	// Counter 258 and a battery of 243 counts, with the CRC-32C from the standard library.
	frame, _ := hex.DecodeString("80000000" + "0102" + "000000" + "64646464" + "00000000" + "f3" + strings.Repeat("00", 16))
	frame = binary.BigEndian.AppendUint32(frame, crc32.Checksum(frame, crc32.MakeTable(crc32.Castagnoli)))
	var out strings.Builder
	command := cli.Command{Others: []satcodec.Satellite{satellite()}, Stdin: strings.NewReader(hex.EncodeToString(frame)), Stdout: &out}
	command.Run(context.Background(), "decode", "-field", "Counter,BatteryVoltage")
	if got := strings.Join(strings.Fields(out.String()), " "); got != "stdin:1: 1kuns Beacon Counter 258 BatteryVoltage 8.262 V" {
		t.Error(got)
	}
}
