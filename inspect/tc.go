package inspect

import (
	"bytes"
	"fmt"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/internal/checksum"
)

// readCLTU takes a CLTU with any alternating bits around it, or returns nil.
func readCLTU(b []byte) Layers {
	isAlternating := func(c byte) bool { return c == 0x55 || c == 0xAA }
	for len(b) > 0 && isAlternating(b[0]) {
		b = b[1:]
	}
	for len(b) > 0 && isAlternating(b[len(b)-1]) {
		b = b[:len(b)-1]
	}
	data, corrected, err := tc.CLTU{Correct: true}.Decode(b)
	if err != nil {
		return nil
	}
	layers := Layers{{Name: "CLTU", Proven: true, Evidence: "its start, its tail and its BCH code", summary: "a CLTU"}}
	layers[0].add("corrected bits", decimal(corrected))
	// The sequence begins with ones, so only one of the two readings has a frame's version.
	derandomized, _, _ := tc.CLTU{Correct: true, Randomized: true}.Decode(b)
	for i, reading := range [][]byte{data, derandomized} {
		frames, err := tc.CutFrames(reading)
		if err != nil {
			continue
		}
		layers[0].add("randomized", yesOrNo(i > 0))
		for _, frame := range frames {
			layers = append(layers, readTC(frame)...)
		}
		return layers
	}
	return append(layers, readData(data)...)
}

// readTC takes a TC frame, with a check word if that holds, or returns nil.
func readTC(b []byte) Layers {
	codec := tc.Codec{FECF: checksum.CCITT(b) == 0}
	f, err := codec.Decode(b)
	if err != nil {
		return nil
	}
	h := f.Header
	l := frameLayer("TC frame", ccsds.Channel{Spacecraft: h.Spacecraft, ID: h.Channel}, codec.FECF)
	l.sender = "" // the spacecraft is its addressee
	l.add("type", frameType(h))
	l.add("sequence number", decimal(h.Sequence))
	if command := controlCommand(f); command != "" {
		l.add("command", command)
		return Layers{l}
	}
	if packet := readSpacePacket(f.Data, 0); packet != nil {
		return around(l, packet)
	}
	// No bit announces a segment header, so it is shown only if a packet follows it.
	codec.Segments = true
	if segmented, err := codec.Decode(b); err == nil {
		if packet := readSpacePacket(segmented.Data, 0); packet != nil {
			l.add("segment flags", decimal(segmented.Segment.Flags))
			l.add("MAP", decimal(segmented.Segment.MAP))
			return around(l, packet)
		}
	}
	return around(l, readData(f.Data))
}

func frameType(h tc.Header) string {
	acceptance, content := "A", "D"
	if h.Bypass {
		acceptance = "B"
	}
	if h.Control {
		content = "C"
	}
	return acceptance + content
}

// controlCommand names the command of a control frame, or returns "".
func controlCommand(f *tc.Frame) string {
	if !f.Header.Control || len(f.Data) == 0 {
		return ""
	}
	switch last := f.Data[len(f.Data)-1]; {
	case bytes.Equal(f.Data, tc.NewUnlock(0, 0).Data):
		return "Unlock"
	case bytes.Equal(f.Data, tc.NewSetVR(0, 0, last).Data):
		return fmt.Sprint("Set V(R) to ", last)
	}
	return ""
}
