package main

import (
	"context"
	"encoding/binary"
	"hash/crc32"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station/cli"
)

func withCRC(content string) []byte {
	frame := testkit.Hex(content)
	return binary.BigEndian.AppendUint32(frame, crc32.Checksum(frame, crc32.MakeTable(crc32.Castagnoli)))
}

func TestTheCommandGetsItsReply(t *testing.T) {
	// From node 10, port 32, to node 1, port 20, and back. 6.8 V is 200 counts.
	command, reply := withCRC("94152000"+"01"+"003c"+"c8"), withCRC("82a81400"+"81"+"003c"+"c8")
	tnc := simulated.Scripted{Answer: func([]byte) [][]byte { return [][]byte{reply} }}
	var out strings.Builder
	program := cli.Command{Others: []satcodec.Satellite{satellite()}, Stdout: &out}
	status := program.Run(context.Background(), "command", "1kuns", "SetBeacon", "Period=60", "-send", tnc.Start(t))
	testkit.Equal(t, status, 0)
	testkit.Equal(t, tnc.Heard(), []kiss.Frame{{Data: command}})
	testkit.Contains(t, strings.Join(strings.Fields(out.String()), " "), "1kuns BeaconSettings", "Period 60 s Cutoff 6.8 V")
}
