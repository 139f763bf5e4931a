package codectest

import (
	"fmt"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/eseo"
)

func eseoTemplates(*random) []template {
	frame := func(t eseo.FrameType, variant string) template { return templateOf(eseo.NewFrame(t), variant) }
	fitter := func(t eseo.FrameType, text, variant string) template {
		f := eseo.NewFrame(t)
		f.Payload = &eseo.Fitter{Message: satcodec.Text(text)}
		return templateOf(f, variant)
	}
	all := []template{
		fitter(1, "Greetings from ESEO", ""),
		frame(3, ""),
		frame(2, ""),
		frame(eseo.ScienceType, ""),
		realisticOnly(frame(eseo.ScienceTypeAlt, "of type 31")),
		realisticOnly(frame(eseo.DebugType, "")),
		realisticOnly(frame(0, "")),
		realisticOnly(fitter(7, strings.Repeat("0123456789", 20), "with a message of 200 bytes")),
		realisticOnly(fitter(13, "\"quoted\", \\ <b> %s\r\n\x1b[2J", "with control characters")),
	}
	for t := eseo.FrameType(4); t <= eseo.CycleFrames; t++ {
		all = append(all, realisticOnly(frame(t, fmt.Sprint("of type ", t))))
	}
	return all
}

// The satellite ID has bits in each of the first two bytes.
func damageESEO(_ *random, frame []byte) []judgedFrame {
	return append(leftovers(frame, Reject),
		judge(Reject, Malformed, "the satellite ID is 2", flipBits(frame, 0, 0x40)),
		judge(Reject, Malformed, "the satellite ID is 11", flipBits(frame, 1, 0x0C)),
	)
}
