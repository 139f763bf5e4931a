package gen_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/codectest/gen"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// In a test, draw with gen.Aistech().Draw(t, "frame") inside rapid.Check.
func ExampleAistech() {
	sent := gen.Aistech().Example(1)
	frame, _ := aistech.Encode(sent)
	received, _ := aistech.Decode(frame)
	fmt.Println(received.Equal(sent))
	// Output: true
}

func TestMessagesRoundTrip(t *testing.T) {
	for _, format := range detect.Formats() {
		testkit.Check(t, func(t *rapid.T) {
			m := gen.Message(format).Draw(t, "message")
			testkit.Equal(t, m.Format(), format)
			testkit.RoundTrips(t, m, testkit.Must(m.AppendBinary(nil)))
		})
	}
}

func TestEveryTypeIsDrawn(t *testing.T) {
	for _, format := range detect.Formats() {
		want := map[string]bool{}
		for _, m := range detect.Messages(format) {
			want[m.Type()] = true
		}
		for seed := 0; seed < 2000 && len(want) > 0; seed++ {
			delete(want, gen.Message(format).Example(seed).Type())
		}
		testkit.Equal(t, want, nil)
		testkit.Must(detect.Decoder{Format: format}.Decode(gen.Frame(format).Example(1)))
	}
}
