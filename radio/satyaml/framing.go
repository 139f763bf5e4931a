package satyaml

import (
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/link"
)

// plainFramings gives the link of each framing that has no options.
func plainFramings() map[string]satcodec.Format {
	return map[string]satcodec.Format{
		"AX.25":                      "hdlc",
		"AX.25 G3RUH":                "g3ruh",
		"AX100 ASM+Golay":            "ax100",
		"AX100 Reed Solomon":         "ax100-rs",
		"FORESAIL-1":                 "ax100-foresail",
		"U482C":                      "u482c",
		"AO-40 FEC":                  "ao40",
		"AO-40 FEC short":            "ao40-short",
		"AO-40 FEC CRC-16-ARC":       "ao40-crc",
		"AO-40 FEC CRC-16-ARC short": "ao40-short-crc",
		"AISTECHSAT-2":               "aistech-ccsds",
		"ESEO":                       "eseo-platform",
		"USP":                        "usp",
		"NGHam":                      "ngham",
		"NGHam no Reed Solomon":      "ngham",
		"Mobitex":                    "mobitex",
		"BEESAT-1":                   "beesat-1",
		"AALTO-1":                    "aalto-1",
		"BINAR-1":                    "binar-1",
		"BINAR-2":                    "binar-2",
		"DIY-1":                      "diy-1",
		"Endurosat":                  "binar-1",
		"FOSSASAT":                   "fossasat",
		"Grizu-263A":                 "grizu-263a",
		"Light-1":                    "light-1",
		"Lucky-7":                    "lucky-7",
		"Reaktor Hello World":        "reaktor",
		"SPINO":                      "spino",
	}
}

// link returns the link of the transmitter's framing: one of the set, or a new one.
func (t transmitter) link(links *link.Set) (link.Link, error) {
	framing, err := t.requiredText("framing")
	if err != nil {
		return link.Link{}, err
	}
	name, isOurs := lookUp(plainFramings(), framing)
	if !isOurs {
		name = satcodec.Format(strings.NewReplacer(" ", "-", ".", "-").Replace(framing))
	}
	if name == "ax100" && t.text("scrambler") == "none" {
		name = "ax100-no-randomizer"
	}
	for _, l := range links.Links() {
		if strings.EqualFold(string(l.Name), string(name)) {
			return l, nil
		}
	}
	return link.Link{}, t.lacks("framing", "one that has a link")
}
