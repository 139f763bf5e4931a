package codectest

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
)

// usersSpecimens starts from the new messages of a user's satellite. Their texts and AX.25
// headers are blank unless the user filled them in, and a blank one would test nothing.
func usersSpecimens(satellite satcodec.Satellite) (all []specimen) {
	for _, m := range satellite.Messages() {
		d := draft{satellite: satellite, specimen: specimenOf(m, "")}
		d.address()
		short, full := d, d
		short.fillTexts(false)
		all = append(all, short.specimen)
		full.fillTexts(true)
		if !bytes.Equal(full.content, short.content) {
			full.variant = "whose texts fill their fields"
			all = append(all, realisticOnly(full.specimen))
		}
	}
	return all
}

// A draft is a specimen that is being filled in.
type draft struct {
	satellite satcodec.Satellite
	specimen
}

// try takes some content if the satellite decodes it as the same type.
func (d *draft) try(content []byte) {
	frame := d.satellite.Seal(content)
	if m, err := d.satellite.Decode(bytes.Clone(frame)); err == nil && m.Type() == d.typeName {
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

// address replaces the header of a zero [ax25.Frame], which other decoders would refuse.
func (d *draft) address() {
	blank := sound(ax25.Encode(new(ax25.Frame)))
	header, err := ax25.ParseMonitor(cmp.Or(d.satellite.CallSign, "N0CALL") + ">CQ:")
	if err == nil && bytes.Contains(d.content, blank) {
		d.try(bytes.Replace(d.content, blank, sound(ax25.Encode(header)), 1))
	}
}

// fillTexts writes words into each empty text. A text of fixed size is filled
// to its end if full is set, and otherwise keeps a NUL.
func (d *draft) fillTexts(full bool) {
	for i := range d.fields() {
		fields := d.fields() // a text that grows moves those after it
		if i >= len(fields) || fields[i].Encoding != satcodec.Characters || fields[i].Offset%8 != 0 {
			continue
		}
		f := &fields[i]
		content, words := bytes.Clone(d.content), f.Name+" text"
		switch text := bytesOf(content, f); {
		case len(text) == 0:
			d.try(slices.Insert(content, f.Offset/8, []byte(words)...))
		case len(bytes.Trim(text, "\x00")) > 0:
		case full:
			copy(text, bytes.Repeat([]byte(words+"."), len(text)))
			d.try(content)
		default:
			copy(text[:max(len(text)-1, 1)], words)
			d.try(content)
		}
	}
}
