package codectest

import (
	"slices"

	"github.com/satcodec/satcodec/ax25/kiss"
)

// The content of a KISS frame is its type byte and its data, without escapes.
func kissSubject() *subject {
	return &subject{
		format:       kiss.Format,
		templates:    kissTemplates,
		inspect:      inspectKISS,
		seal:         sealKISS,
		open:         openKISS,
		damage:       damageKISS,
		damageSince2: damageKISSEscape,
	}
}

func kissTemplates(*random) []template {
	const needsEscapes = "\x00\xC0\xDB\xDB\xDC\xDB\xDD\xDC\xDD\xC0"
	return []template{
		{typeName: "Data", content: make([]byte, 1+32)},
		{typeName: "Data", variant: "of 1,024 bytes", content: make([]byte, 1+1024), realisticOnly: true},
		{typeName: "Data", variant: "that needs escapes", content: []byte(needsEscapes), realisticOnly: true},
		{typeName: "Data", variant: "that is empty", content: []byte{0}, realisticOnly: true},
		{typeName: "Command", content: []byte{byte(kiss.TXDelay), 50}, realisticOnly: true},
	}
}

func kissFrameOf(content []byte) *kiss.Frame {
	return &kiss.Frame{Port: content[0] >> 4, Command: kiss.Command(content[0] & 0x0F), Data: content[1:]}
}

func inspectKISS(_ string, content []byte) (view, error) {
	f := kissFrameOf(content)
	b := newViewBuilder("Data", content)
	b.number("Port", 4)
	b.fixed("Command", 4)
	b.payload("Data", len(f.Data))
	if f.Command != kiss.Data {
		b.typeName = "Command"
		b.doubt = "it is for the TNC"
	} else if len(f.Data) == 0 {
		b.doubt = "it carries nothing"
	}
	return b.view, nil
}

func sealKISS(content []byte) []byte {
	content = resized(content, 1, 1+kiss.MaxData)
	return ignoreError(kiss.Encode(kissFrameOf(content)))
}

func openKISS(frame []byte) ([]byte, error) {
	f, err := kiss.Decode(frame)
	if err != nil {
		return nil, err
	}
	typeByte := f.Port<<4 | byte(f.Command)
	return append([]byte{typeByte}, f.Data...), nil
}

// withKISSEnding returns a copy of frame with other bytes in place of its last delimiter.
func withKISSEnding(frame []byte, ending string) []byte {
	return slices.Concat(frame[:len(frame)-1], []byte(ending))
}

// The protocol itself lets a receiver go on after a bad escape, but what it then
// gives is not what was sent.
func damageKISS(_ *random, frame []byte) []judgedFrame {
	return []judgedFrame{
		judge(Reject, Malformed, "an escape is followed by another", withKISSEnding(frame, "\xDB\xDB\xDC\xC0")),
		judge(Reject, Malformed, "the frame ends in an escape", withKISSEnding(frame, "\xDB\xC0")),
		judge(Accept, Leftover, "more delimiters after the frame", withKISSEnding(frame, "\xC0\xC0\xC0")),
	}
}

func damageKISSEscape(frame []byte) []judgedFrame {
	spoilt := withKISSEnding(frame, "\xDB\x41\xC0")
	return []judgedFrame{judge(Reject, Malformed, "an escape is followed by an ordinary byte", spoilt)}
}
