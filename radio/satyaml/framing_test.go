package satyaml_test

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
)

func linkOf(file string) link.Link {
	s := testkit.Must(read(file))
	return testkit.Must(s.Links.Lookup(s.Signals[0].Link))
}

func TestOptionsNameTheirLink(t *testing.T) {
	for name, file := range map[satcodec.Format]string{
		"ax100":                                  fskFile("ax100 asm+golay", "scrambler: CCSDS"),
		"ax100-no-randomizer":                    fskFile("AX100 ASM+Golay", "scrambler: none"),
		"geoscan-66":                             fskFile("GEOSCAN"),
		"geoscan-74":                             fskFile("GEOSCAN", "frame size: 74"),
		"mobitex-nx":                             fskFile("Mobitex-NX"),
		"mobitex-nx-n0call":                      fskFile("Mobitex-NX", "callsign: N0CALL"),
		"beesat-9":                               fskFile("BEESAT-9"),
		"ccsds-rs":                               fskFile("CCSDS Reed-Solomon", "RS basis: dual"),
		"ccsds-rs-1115-depth5":                   fskFile("CCSDS Reed-Solomon", "RS basis: dual", "frame size: 1115", "RS interleaving: 5"),
		"ccsds-uncoded-no-randomizer":            fskFile("CCSDS Uncoded", "scrambler: none"),
		"ccsds-concatenated":                     fskFile("CCSDS Concatenated", "RS basis: dual"),
		"ccsds-concatenated-nasa-dsn-uninverted": fskFile("CCSDS Concatenated", "RS basis: dual", "convolutional: NASA-DSN uninverted"),
		"ccsds-rs-conventional-differential":     fskFile("CCSDS Reed-Solomon", "RS basis: conventional", "precoding: differential"),
	} {
		t.Run(string(name), func(t *testing.T) { testkit.Equal(t, linkOf(file).Name, name) })
	}
}

// The bits are the starts of the links' check values, for an 8-byte CSP ping.
func TestOptionsReachTheBits(t *testing.T) {
	const size = "frame size: 8"
	for want, file := range map[string]string{
		"1acffc1d82f39d00":                 fskFile("CCSDS Uncoded", size, "scrambler: none"),
		"1acffc1d7dbb93c0ea641edb547d0ffe": fskFile("CCSDS Reed-Solomon", size, "RS basis: conventional"),
		"1acffc1d7dbb93c0ea641edbbcc83376": fskFile("CCSDS Reed-Solomon", size, "RS basis: dual"),
		"1acffc1d7dbb93c0ea641edbd0acd93e": fskFile("CCSDS Reed-Solomon", size, "RS basis: dual", "RS interleaving: 2"),
		"56081c971aa73d3e74786096":         fskFile("CCSDS Concatenated", size, "RS basis: dual"),
		"56e45e57a6687523d4243b03":         fskFile("CCSDS Concatenated", size, "RS basis: conventional", "precoding: differential"),
		"a9042c6b255b3e3d":                 fskFile("CCSDS Concatenated", size, "RS basis: dual", "convolutional: NASA-DSN"),
		"035d49c24ff2686b":                 fskFile("CCSDS Concatenated", size, "RS basis: dual", "convolutional: CCSDS uninverted"),
		"03ae86c18ff19497":                 fskFile("CCSDS Concatenated", size, "RS basis: dual", "convolutional: NASA-DSN uninverted"),
		"82f39d0070696e67":                 fskFile("AX100 ASM+Golay", "scrambler: none"),
	} {
		t.Run(want, func(t *testing.T) {
			bits := testkit.Must(linkOf(file).Encode(testkit.Hex("82f39d0070696e67")))
			testkit.Contains(t, hex.EncodeToString(bits), want)
		})
	}
	t.Run("sizes", func(t *testing.T) {
		testkit.Equal(t, linkOf(fskFile("GEOSCAN", "frame size: 74")).MinSize, 72)
		testkit.Equal(t, linkOf(fskFile("BEESAT-9")).MinSize, 2+6+2+32*18)
	})
}

func TestBadOptionsNameTheirLine(t *testing.T) {
	for want, file := range map[string]string{
		"line 7: scrambler":       fskFile("AX100 ASM+Golay", "scrambler: G3RUH"),
		"line 8: scrambler":       fskFile("CCSDS Uncoded", "precoding: none", "scrambler:"),
		"line 7: frame size":      fskFile("GEOSCAN", "frame size: 2"),
		"line 8: frame size":      fskFile("CCSDS Reed-Solomon", "RS basis: dual", "frame size: 22.5"),
		"line 7: callsign":        fskFile("Mobitex-NX", "callsign: N0"),
		"line 7: RS basis":        fskFile("CCSDS Reed-Solomon", "RS basis: other"),
		"line 8: RS interleaving": fskFile("CCSDS Reed-Solomon", "RS basis: dual", "RS interleaving: 0"),
		"line 7: convolutional":   fskFile("CCSDS Concatenated", "convolutional: turbo"),
		"line 7: precoding":       fskFile("CCSDS Uncoded", "precoding: NRZI"),

		"1 to 223": fskFile("CCSDS Reed-Solomon", "RS basis: dual", "frame size: 224"),
	} {
		t.Run(want, func(t *testing.T) { testkit.Fails(t, testkit.Err(read(file)), satcodec.ErrRange, want) })
	}
	testkit.Fails(t, testkit.Err(read(fskFile("CCSDS Reed-Solomon"))), satcodec.ErrSyntax, "line 3: RS basis", "conventional, dual")
}

func TestFramingsOfAnotherNameHaveTheirLink(t *testing.T) {
	for framing, name := range map[string]satcodec.Format{
		"AX100 Reed Solomon": "ax100-rs", "FORESAIL-1": "ax100-foresail", "AISTECHSAT-2": "aistech-ccsds", "ESEO": "eseo-platform",
		"AO-40 FEC short": "ao40-short", "AO-40 FEC CRC-16-ARC": "ao40-crc", "AO-40 FEC CRC-16-ARC short": "ao40-short-crc",
		"NGHam no Reed Solomon": "ngham", "Endurosat": "binar-1", "Reaktor Hello World": "reaktor",
	} {
		t.Run(framing, func(t *testing.T) { testkit.Equal(t, linkOf(fskFile(framing)).Name, name) })
	}
}

func TestFramingsThatNameTheirLink(t *testing.T) {
	const framings = "AALTO-1 BEESAT-1 BINAR-1 BINAR-2 DIY-1 FOSSASAT Grizu-263A Light-1 Lucky-7 Mobitex NGHam SPINO U482C USP"
	for _, framing := range strings.Fields(framings) {
		t.Run(framing, func(t *testing.T) { testkit.Equal(t, string(linkOf(fskFile(framing)).Name), strings.ToLower(framing)) })
	}
}
