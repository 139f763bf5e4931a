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
	for _, text := range []struct{ name, line string }{
		{"no frame/commas", strings.Repeat("1,", 2000) + "\n"},
		{"no frame/short commas", "1,1,1,1,1,1,1,1\n"},
		{"no frame/digits", "1\n"},
		{"no frame/words", "a b c\n"},
		{"no frame/dates", "01/02/2026 10:00 "},
		{"no frame/chatter", "CQ CQ DE JS1YAX 5A 00 0120 73 ?? 12\n"},
		{"no frame/missed characters", "? "},
		{"no frame/missed characters in rows", "5A,?\n"},
		{"no frame/pairs", "5A 00 12 34 "},
		{"no frame/cut beacons", beacon[:60] + "\n"},
		{"no frame/call signs", "JS1YAX 5A "},
		{"no frame/empty objects", "{}"},
		{"no frame/empty rows", "1/2/26|\n"},
		// Each of these lines is a frame of no known satellite, and gets its own report.
		{"tiny frames/bytes", "00\n"},
		{"tiny frames/groups", "5A 00 0120 12 34\n"},
		{"tiny frames/dumps", "0000: 11\n"},
		{"tiny frames/monitor lines", "A>B:\n"},
	} {
		b.Run(text.name, func(b *testing.B) { testkit.Against(b, "export", clean, reading(text.line)) })
	}
}
