package satyaml

import (
	"fmt"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/coding"
	"github.com/satcodec/satcodec/link"
)

const usualCCSDSSize = 223

func (t transmitter) ccsdsUncoded() (link.Link, error) {
	return t.ccsds(coding.Config{Name: "ccsds-uncoded", Basis: coding.Uncoded})
}

func (t transmitter) ccsdsReedSolomon() (link.Link, error) {
	return t.withReedSolomon(coding.Config{Name: "ccsds-rs"})
}

func (t transmitter) ccsdsConcatenated() (link.Link, error) {
	code, err := choose(t.mapping, "convolutional", "CCSDS", map[string]coding.Convolutional{
		"CCSDS":               coding.CCSDS,
		"NASA-DSN":            coding.NASADSN,
		"CCSDS uninverted":    coding.CCSDSUninverted,
		"NASA-DSN uninverted": coding.NASADSNUninverted,
	})
	if err != nil {
		return link.Link{}, err
	}
	return t.withReedSolomon(coding.Config{Name: "ccsds-concatenated", Convolutional: code})
}

func (t transmitter) withReedSolomon(c coding.Config) (l link.Link, err error) {
	const deepest = 8 // of the standard's depths
	c.Basis, err = choose(t.mapping, "RS basis", "", map[string]coding.Basis{"dual": coding.Dual, "conventional": coding.Conventional})
	if err != nil {
		return l, err
	}
	c.Interleaving, err = t.count("RS interleaving", 1, 1, deepest)
	if err != nil {
		return l, err
	}
	return t.ccsds(c)
}

// ccsds adds the options that all three framings have.
func (t transmitter) ccsds(c coding.Config) (l link.Link, err error) {
	largest := link.MaxFrameSize
	if c.Basis != coding.Uncoded {
		largest = usualCCSDSSize * c.Interleaving
	}
	c.FrameSize, err = t.count("frame size", usualCCSDSSize, 1, largest)
	if err != nil {
		return l, err
	}
	c.Differential, err = choose(t.mapping, "precoding", "none", map[string]bool{"none": false, "differential": true})
	if err != nil {
		return l, err
	}
	c.NoRandomizer, err = t.hasNoRandomizer()
	if err != nil {
		return l, err
	}
	c.Name = t.ccsdsName(c)
	return c.Link(), nil
}

// ccsdsName adds to a preset's name each option that differs from that preset's.
func (t transmitter) ccsdsName(c coding.Config) satcodec.Format {
	words := []string{string(c.Name)}
	if c.FrameSize != usualCCSDSSize {
		words = append(words, fmt.Sprint(c.FrameSize))
	}
	if c.Interleaving > 1 {
		words = append(words, fmt.Sprint("depth", c.Interleaving))
	}
	if c.Basis == coding.Conventional {
		words = append(words, "conventional")
	}
	if c.Convolutional != coding.None && c.Convolutional != coding.CCSDS {
		words = append(words, strings.Fields(strings.ToLower(t.text("convolutional")))...)
	}
	if c.Differential {
		words = append(words, "differential")
	}
	if c.NoRandomizer {
		words = append(words, "no-randomizer")
	}
	return satcodec.Format(strings.Join(words, "-"))
}
