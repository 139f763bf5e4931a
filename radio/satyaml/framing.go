package satyaml

import (
	"regexp"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/mobitex"
	"github.com/satcodec/satcodec/link/packet"
)

// plainFramings gives the link of each framing that has no options, where their names differ.
func plainFramings() map[string]satcodec.Format {
	return map[string]satcodec.Format{
		"AX.25":                      "hdlc",
		"AX.25 G3RUH":                "g3ruh",
		"AX100 Reed Solomon":         "ax100-rs",
		"FORESAIL-1":                 "ax100-foresail",
		"AO-40 FEC":                  "ao40",
		"AO-40 FEC short":            "ao40-short",
		"AO-40 FEC CRC-16-ARC":       "ao40-crc",
		"AO-40 FEC CRC-16-ARC short": "ao40-short-crc",
		"AISTECHSAT-2":               "aistech-ccsds",
		"ESEO":                       "eseo-platform",
		"NGHam no Reed Solomon":      "ngham",
		"Endurosat":                  "binar-1",
		"Reaktor Hello World":        "reaktor",
	}
}

// A configurer makes the link that a transmitter's options describe, and names it after them.
type configurer func(transmitter) (link.Link, error)

func configuredFramings() map[string]configurer {
	return map[string]configurer{
		"AX100 ASM+Golay":    transmitter.ax100,
		"GEOSCAN":            transmitter.geoscan,
		"Mobitex-NX":         transmitter.mobitexNX,
		"BEESAT-9":           transmitter.beesat9,
		"CCSDS Uncoded":      transmitter.ccsdsUncoded,
		"CCSDS Reed-Solomon": transmitter.ccsdsReedSolomon,
		"CCSDS Concatenated": transmitter.ccsdsConcatenated,
	}
}

// link returns the link of the transmitter's framing.
func (t transmitter) link(links *link.Set) (link.Link, error) {
	framing, err := t.requiredText("framing")
	if err != nil {
		return link.Link{}, err
	}
	if configure, found := lookUp(configuredFramings(), framing); found {
		return configure(t)
	}
	name, found := lookUp(plainFramings(), framing)
	if !found {
		name = satcodec.Format(strings.NewReplacer(" ", "-", ".", "-").Replace(framing))
	}
	for _, l := range links.Links() {
		if strings.EqualFold(string(l.Name), string(name)) {
			return l, nil
		}
	}
	return link.Link{}, t.lacks("framing", "one that has a link")
}

func (t transmitter) hasNoRandomizer() (bool, error) {
	return choose(t.mapping, "scrambler", "CCSDS", map[string]bool{"CCSDS": false, "none": true})
}

func (t transmitter) ax100() (link.Link, error) {
	noRandomizer, err := t.hasNoRandomizer()
	if noRandomizer {
		return ax100.Config{Name: "ax100-no-randomizer", NoRandomizer: true}.Link(), nil
	}
	return ax100.Link(), err
}

func (t transmitter) geoscan() (link.Link, error) {
	const usualSize, crcSize = 66, 2
	size, err := t.count("frame size", usualSize, crcSize+1, packet.MaxFrameSize)
	if err != nil {
		return link.Link{}, err
	}
	return packet.GEOSCAN(size), nil
}

func (t transmitter) mobitexNX() (link.Link, error) {
	return t.withCallSign(mobitex.NX{Name: mobitex.FormatNX})
}

func (t transmitter) beesat9() (link.Link, error) {
	return t.withCallSign(mobitex.NX{Name: "beesat-9", Blocks: 32})
}

func (t transmitter) withCallSign(nx mobitex.NX) (link.Link, error) {
	if !t.has("callsign") {
		return nx.Link(), nil
	}
	nx.CallSign = t.text("callsign")
	if !regexp.MustCompile(`^[A-Z0-9]{6}$`).MatchString(nx.CallSign) {
		return link.Link{}, t.refuse("callsign", satcodec.ErrRange, "six capitals and digits")
	}
	nx.Name += satcodec.Format("-" + strings.ToLower(nx.CallSign))
	return nx.Link(), nil
}
