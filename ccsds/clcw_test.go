package ccsds_test

import (
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleDecodeCLCW() {
	clcw, _ := ccsds.DecodeCLCW([]byte{0x01, 0x04, 0x22, 0x00})
	fmt.Println(clcw.Channel, clcw.Lockout, clcw.Report)
	// Output: 1 true 0
}

func TestCLCW(t *testing.T) {
	for text, want := range map[string]ccsds.CLCW{
		"0002A689": {NoRF: true, Lockout: true, FARMB: 3, Report: 137, Spare: 4},     // dariol83/ccsds
		"0002D0D4": {NoRF: true, NoBitLock: true, Wait: true, Report: 212, Spare: 4}, // the same
		"01042200": {COP: 1, Channel: 1, Lockout: true, FARMB: 1},                    // Hera
		"0100C000": {COP: 1, NoRF: true, NoBitLock: true},                            // TRISAT
		"34000900": {Version: 1, Status: 5, Retransmit: true, Spare: 1},
	} {
		t.Run(text, func(t *testing.T) {
			testkit.Equal(t, testkit.Must(ccsds.DecodeCLCW(testkit.Hex(text))), want)
			testkit.Equal(t, testkit.Must(want.AppendBinary(nil)), testkit.Hex(text))
		})
	}
	testkit.Fails(t, testkit.Err(ccsds.DecodeCLCW(testkit.Hex("80000000"))), satcodec.ErrSyntax, "Type")
	testkit.Fails(t, testkit.Err(ccsds.DecodeCLCW(nil)), satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(ccsds.CLCW{Channel: 64}.AppendBinary(nil)), satcodec.ErrRange, "Channel")
}

func FuzzCLCW(f *testing.F) {
	f.Add(testkit.Hex("0002A689"))
	f.Fuzz(func(t *testing.T, b []byte) {
		if clcw, err := ccsds.DecodeCLCW(b); !testkit.Refused(t, err) {
			testkit.Equal(t, testkit.Must(clcw.AppendBinary(nil)), b)
		}
	})
}
