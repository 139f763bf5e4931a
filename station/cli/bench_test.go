package cli

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// BenchmarkWorstText compares the time for a byte of troublesome text with that for a clean export.
func BenchmarkWorstText(b *testing.B) {
	const size = 1 << 19
	reading := func(line string) func() {
		file := strings.Repeat(line, size/len(line)+1)[:size]
		return func() {
			Command{Stdin: strings.NewReader(file)}.Run(context.Background(), "decode")
		}
	}
	clean := reading(fmt.Sprintf("2026-03-14 09:26:10|%X\n", testkit.Must(aistech.Encode(aistech.NewFrame(new(aistech.EPS))))))
	for name, line := range map[string]string{
		"commas": strings.Repeat("1,", 2000) + "\n", "short commas": "1,1,1,1,1,1,1,1\n", "chatter": "CQ CQ DE JS1YAX 5A 00 0120 73 ?? 12\n", "pairs": "5A 00 12 34 ",
		"cut beacons": beacon[:60] + "\n", "digits": "1\n", "short hex": "5a\n", "dates": "01/02/2026 10:00 ", "offsets": "0000: 11\n", "words": "a b c\n",
	} {
		b.Run(name, func(b *testing.B) { testkit.Against(b, "export", clean, reading(line)) })
	}
}
