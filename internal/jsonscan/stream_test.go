package jsonscan_test

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/jsonscan"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// events spells what a stream finds in text that comes in pieces of a size.
func events(text string, size int) string {
	s := jsonscan.Stream{ListKey: "list"}
	var found []string
	note := func(err error) {
		if err != nil {
			found = append(found, "!")
		}
	}
	drain := func(piece []byte, endsLine bool) {
		s.Feed(piece, endsLine)
		for s.Busy() {
			event, err := s.Next()
			note(err)
			key, value := s.Member()
			found = append(found, [...]string{
				jsonscan.ObjectStart: "{", jsonscan.Member: string(key) + "=" + string(value) + ";", jsonscan.ObjectEnd: "}", jsonscan.ListEnd: "]",
			}[event])
		}
	}
	for _, line := range strings.Split(text, "\n") {
		if strings.HasPrefix(line, "{") {
			note(s.Interrupt())
		}
		for piece := range slices.Chunk([]byte(line), size) {
			drain(piece, false)
		}
		drain(nil, true)
	}
	note(s.End("the end"))
	return strings.Join(found, "")
}

func TestStream(t *testing.T) {
	for text, want := range map[string]string{
		`{"a":-1.5,"b":"\u00e9\"\\","c":null,"d":[{"e":"}\""}]}`: `{a=-1.5;b=é"\;c=;d=;}`,
		`{"n":1,"list":[{"a":1},{}],"m":2}`:                      `{n=1;{a=1;}{}]m=2;}`,
		"{\"a\":\n1\n}":                                          `{a=1;}`,
		`[{"a" 1,"b":{}}, {"c":2}]`:                              `{!{c=2;}`,
		`[{"a":}, {"c":2}]`:                                      `{!{c=2;}`,
		"{a,{}\n{\"c\":2}":                                       `{!{c=2;}`,
		"{\"a\":\"cut\n{\"c\":2}":                                `{!{c=2;}`,
		"{\"a\":[\n{\"c\":2}":                                    `{a=;!{c=2;}`,
		`{"a":1,`:                                                `{a=1;!`,
		`[{}`:                                                    `{}!`,
		`x`:                                                      `!`,
		strings.Repeat("[", 65):                                  `!`,
		`{"a":` + strings.Repeat("[", 64):                        `{a=;!`,
	} {
		t.Run(text, func(t *testing.T) {
			testkit.Equal(t, events(text, len(text)), want)
			testkit.Equal(t, events(text, 1), want)
		})
	}
}

// FuzzStream checks that what encoding/json writes comes back after any line.
func FuzzStream(f *testing.F) {
	f.Add(`{"a":[`, "}\"\\\n", uint8(3))
	f.Fuzz(func(t *testing.T, before, value string, size uint8) {
		value = string(bytes.Runes([]byte(value)))
		object := testkit.Must(json.Marshal(map[string]any{"a": []string{value}, "b": value}))
		// The second line ends a member that the first left waiting for its value.
		found := events(before+"\n0\n"+string(object), int(size)+1)
		testkit.Contains(t, found, "{a=;b="+value+";}")
	})
}
