package peers

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station/cli"
)

func TestCompressedRecordings(t *testing.T) {
	const frame = "82f39d000102030405060708\n"
	dir := t.TempDir()
	satcodecRun(frame, "encode", "-link", "ax100", "-wav", filepath.Join(dir, "a.wav"))
	for _, name := range []string{"a.ogg", "a.flac"} {
		// Noise after the frame gives the file some pages to lose.
		run(t, dir, "sox", "-R", "-n", "-r", "48000", "-b", "16", "noise.wav", "synth", "5", "whitenoise")
		run(t, dir, "sox", "a.wav", "noise.wav", name)
		file := testkit.Must(os.ReadFile(filepath.Join(dir, name)))
		for size, want := range map[int]string{len(file): "0 failed", len(file) * 3 / 4: "cut after"} {
			var out, complaints strings.Builder
			cli.Command{Stdin: strings.NewReader(string(file[:size])), Stdout: &out, Stderr: &complaints}.Run(context.Background(), "frames", "-baud", "9600")
			testkit.Equal(t, out.String(), frame)
			testkit.Contains(t, complaints.String(), want)
		}
	}
}
