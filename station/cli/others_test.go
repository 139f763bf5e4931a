package cli_test

import (
	"context"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station/cli"
)

func TestAUsersSatelliteIsAddedWithChecks(t *testing.T) {
	runWith := func(s satcodec.Satellite, args ...string) string {
		var out strings.Builder
		c := cli.Command{Others: []satcodec.Satellite{s}, Stdin: strings.NewReader("4d5806001770"), Stdout: &out, Stderr: &out}
		c.Run(context.Background(), args...)
		return out.String()
	}
	t.Run("it replaces the built-in one of its name", func(t *testing.T) {
		mine := painani.Satellite()
		mine.Meanings = nil
		mine.Decode = func([]byte) (satcodec.Message, error) { return new(painani.Echo), nil }
		testkit.Contains(t, runWith(mine, "decode"), "painani Echo")
	})
	t.Run("an unknown link is refused", func(t *testing.T) {
		mine := painani.Satellite()
		mine.Downlinks[0].Link = "ax101"
		testkit.Contains(t, runWith(mine, "vectors", "-sat", "eseo"), `satellite "painani": Downlinks[0].link`)
	})
}
