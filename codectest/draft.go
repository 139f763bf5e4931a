package codectest

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/layout"
)

// filledMessages starts from the new messages of a user's satellite. Their texts and AX.25
// headers are blank unless the user filled them in, and a blank one would test nothing.
func (s satelliteSource) filledMessages(*random) (all []template) {
	for _, m := range s.satellite.Messages() {
		hasSamples := layout.SetSamples(m, usualSamples)
		short := draft{satellite: s.satellite, template: templateOf(m, "")}
		short.fillAddresses()
		full := short
		short.fillTexts(writeOnce)
		full.fillTexts(writeToTheEnd)
		all = append(all, short.template)
		if !bytes.Equal(full.content, short.content) {
			full.variant = "whose texts fill their fields"
			all = append(all, realisticOnly(full.template))
		}
		if hasSamples {
			all = append(all, s.otherSampleCounts(m)...)
		}
	}
	return all
}

// usualSamples is enough to show a wrong stride, and keeps the vectors few.
const usualSamples = 2

// otherSampleCounts gives a message with no samples and with its most, where these encode.
func (s satelliteSource) otherSampleCounts(m satcodec.Message) (all []template) {
	add := func(samples int, variant string, mark func(template) template) {
		layout.SetSamples(m, samples)
		d := draft{satellite: s.satellite, template: templateOf(m, variant)}
		if len(d.content) == 0 {
			return
		}
		d.fillAddresses()
		d.fillTexts(writeOnce)
		all = append(all, mark(d.template))
	}
	add(math.MaxInt, "with its most samples", realisticOnly)
	add(0, "with no samples", omitting)
	return all
}

// A draft is a template that is being filled in.
type draft struct {
	satellite satcodec.Satellite
	template
}

// try takes some content if the satellite decodes it as the same type.
func (d *draft) try(content []byte) {
	frame := d.satellite.Seal(content)
	m, err := d.satellite.Decode(bytes.Clone(frame))
	if err == nil && m.Type() == d.typeName {
		d.content = frame
	}
}

func (d *draft) fields() []satcodec.Field {
	m, err := d.satellite.Decode(bytes.Clone(d.content))
	if err != nil {
		return nil
	}
	return m.Fields()
}

// fillAddresses replaces the header of a zero [ax25.Frame], which other decoders would refuse.
func (d *draft) fillAddresses() {
	blank := ignoreError(ax25.Encode(new(ax25.Frame)))
	source := cmp.Or(d.satellite.CallSign, "N0CALL")
	header, err := ax25.ParseMonitor(source + ">CQ:")
	if err != nil || !bytes.Contains(d.content, blank) {
		return
	}
	addressed := ignoreError(ax25.Encode(header))
	d.try(bytes.Replace(d.content, blank, addressed, 1))
}

// fillTexts puts words into each empty text. write does so for a text of fixed size.
func (d *draft) fillTexts(write func(text []byte, words string)) {
	fields := d.fields()
	for i := range len(fields) {
		if i >= len(fields) {
			return
		}
		f := &fields[i]
		if f.Encoding != satcodec.Characters || f.Offset%8 != 0 {
			continue
		}
		words := f.Name + " text"
		content := bytes.Clone(d.content)
		text := bytesOf(content, f)
		if len(text) == 0 {
			d.try(slices.Insert(content, f.Offset/8, []byte(words)...))
		} else if allZeros(text) {
			write(text, words)
			d.try(content)
		}
		fields = d.fields() // a text that grows moves those after it
	}
}

// writeOnce keeps the last NUL, unless the text has only one byte.
func writeOnce(text []byte, words string) {
	room := max(len(text)-1, 1)
	copy(text[:room], words)
}

func writeToTheEnd(text []byte, words string) {
	copy(text, strings.Repeat(words+".", len(text)))
}
