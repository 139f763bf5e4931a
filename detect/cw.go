package detect

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"

	"github.com/satcodec/satcodec/origami"
)

// IsCW reports whether text is best read with an [origami.Scanner]: it holds CW
// beacons, and is not simply frames in lines of hex. It suits the IsText field
// of a capture.Reader.
func IsCW(text []byte) bool {
	var prose []byte
	for _, line := range bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		words := bytes.Fields(line)
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		frame, err := hex.DecodeString(string(bytes.Join(words, nil)))
		if err == nil {
			r, err := Decode(frame)
			if err == nil && r.Message.Format() != origami.Format {
				return false
			} else if len(frame) == 23 && (len(words) == 1 || len(words) == len(frame)) && !announces(prose) {
				continue // reads as well as a frame
			}
		}
		prose = append(append(prose, line...), '\n')
	}
	_, err := origami.Decoder{Partial: true}.NewScanner(bytes.NewReader(prose)).Next()
	return !errors.Is(err, io.EOF) || announces(prose)
}

// announces reports whether text ends in the call sign or the name.
func announces(text []byte) bool {
	text = bytes.ToUpper(bytes.TrimSpace(text[max(len(text)-16, 0):]))
	return bytes.HasSuffix(text, []byte("ORIGAMI")) || bytes.HasSuffix(text, []byte("JS1YAX"))
}
