package origami

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	callSign      = "JS1YAX"
	satelliteName = "ORIGAMI"
)

// EncodeText returns a beacon as it is keyed: the call sign, the name and the
// groups. An absent group is written as question marks.
func EncodeText(b *Beacon) (string, error) {
	data, err := b.appendData(nil)
	if err != nil {
		return "", err
	}
	if b.Absent >= allGroups {
		return "", layer.Range("Absent", fault.None, int64(b.Absent), 0, int64(allGroups-1))
	}
	digits, starts := fmt.Sprintf("%X", data), shapeOf(b.Wide)
	words := []string{callSign, satelliteName}
	for i := range groupCount {
		group := digits[starts[i]:starts[i+1]]
		if !b.Has(1 << i) {
			if strings.Trim(group, "0") != "" {
				return "", layer.Unfit("Absent", starts[i]/2, "an absent group that holds "+group, "zero")
			}
			group = strings.Repeat("?", len(group))
		}
		words = append(words, group)
	}
	return strings.Join(words, " "), nil
}

// DecodeText decodes the one beacon in a text, as a [Scanner] finds it.
func DecodeText(text string) (*Beacon, error) { return Decoder{}.DecodeText(text) }

// DecodeText decodes the one beacon in a text. None, or several, are an error.
func (d Decoder) DecodeText(text string) (*Beacon, error) {
	s := d.NewScanner(strings.NewReader(text))
	b, err := s.Next()
	if errors.Is(err, io.EOF) {
		return nil, layer.Syntax("text", 0, "no beacon", "JS1YAX ORIGAMI and 17 groups of hex digits")
	} else if err != nil {
		return nil, err
	}
	if _, err := s.Next(); !errors.Is(err, io.EOF) {
		return nil, layer.At(satcodec.ErrLength, "text", s.Offset(), "a second beacon", "one")
	}
	return b, nil
}
