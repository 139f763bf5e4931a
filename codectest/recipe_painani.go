package codectest

import (
	"encoding"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/painani"
)

// An orbit frame that is padded to 101 bytes is left out: only the command that
// was sent tells it from navigation samples.
func painaniTemplates(*random) (all []template) {
	for _, m := range painani.Messages() {
		t := templateOf(m, "")
		t.realisticOnly = t.typeName == "Echo" || t.typeName == "Unknown"
		all = append(all, t)
	}
	stored := new(painani.IntermediateTelemetry)
	stored.SetEmpty()
	navigation := new(painani.Navigation)
	navigation.Samples[3].SetEmpty()
	orbit := new(painani.Orbit)
	orbit.Samples[4].SetEmpty()
	return append(all,
		omitting(templateOf(stored, "that is empty")),
		omitting(templateOf(navigation, "with an empty sample")),
		omitting(templateOf(orbit, "with an empty sample")),
		realisticOnly(templateOf(&painani.Orbit{Form: painani.Overstated}, "marked as 101 bytes")),
	)
}

// viewOfPainani knows that a date's bytes are among the readings only if they are no date.
func viewOfPainani(m satcodec.Message) view {
	v := viewOf(m)
	if slices.ContainsFunc(v.readings, func(r satcodec.Reading) bool { return r.Name == "Date.Day" }) {
		v.firstDoubt = "a date is not one"
	}
	return v
}

func inspectPainani(typeName string, content []byte) (view, error) {
	likeliest, err := painani.Decode(content)
	if err == nil && (typeName == "" || likeliest.Type() == typeName) {
		return viewOfPainani(likeliest), nil
	}
	for _, m := range painani.Messages() {
		if m.Type() != typeName {
			continue
		}
		if m.(encoding.BinaryUnmarshaler).UnmarshalBinary(content) == nil {
			v := viewOfPainani(m)
			v.doubt = "it is known for what it is only by the command that was sent"
			return v, nil
		}
	}
	return view{}, err
}

func damagePainani(r *random, frame []byte) []judgedFrame {
	const letterXAt, lengthAt, contentAt, crcSize = 1, 2, 3, 2
	crcAt := len(frame) - crcSize
	flipUnderCRC := func(at int) []byte { return checksum.AppendX25(flipBits(frame[:crcAt], at, 1), 0) }
	return append(leftovers(frame, Reject),
		wrongBit(r, frame, crcAt, len(frame), "the CRC"),
		wrongBit(r, frame, contentAt, crcAt, "the content"),
		judge(Reject, WrongLength, "the length byte is off by one, under a sound CRC", flipUnderCRC(lengthAt)),
		judge(Reject, Malformed, "the header is MY, under a sound CRC", flipUnderCRC(letterXAt)),
	)
}
