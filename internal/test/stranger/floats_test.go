package stranger

import (
	"context"
	"encoding/hex"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station/cli"
)

// command returns the output of the command, with its complaints.
func command(s satcodec.Satellite, input string, args ...string) string {
	var out strings.Builder
	c := cli.Command{Others: []satcodec.Satellite{s}, Stdin: strings.NewReader(input), Stdout: &out, Stderr: &out}
	c.Run(context.Background(), args...)
	return out.String()
}

// The float 43964000 is 300.5, and so many kelvin are 27.35 °C.
func TestAFloatIsCalibratedInEveryOutput(t *testing.T) {
	frame := hex.EncodeToString(sealed("04 43964000"))
	for args, want := range map[string]string{
		"decode":                   "Panel  27.35 °C",
		"decode -format json":      `"raw":300.5,"value":27.35,"unit":"°C"`,
		"decode -format csv":       "Panel,300.5,27.35,°C",
		"decode -format csv -wide": "Thermal,27.35,",
	} {
		t.Run(args, func(t *testing.T) {
			testkit.Contains(t, command(WithFloats(), frame, strings.Fields(args)...), want)
		})
	}
	t.Run("report", func(t *testing.T) {
		page := filepath.Join(t.TempDir(), "page.html")
		command(WithFloats(), frame, "report", "-out", page)
		testkit.Contains(t, string(testkit.Must(os.ReadFile(page))), "27.35 °C")
	})
	t.Run("vectors", func(t *testing.T) {
		satellite, compared := WithFloats(), 0
		for v := range testkit.Must(codectest.Suite{Satellite: &satellite}.Vectors()) {
			for _, r := range v.Readings {
				if kelvin := r.Raw.Float64(); math.Abs(kelvin) < 1e6 {
					testkit.Near(t, r.Value, kelvin-273.15, 1e-6)
					compared++
				}
			}
		}
		testkit.AtLeast(t, compared, 3)
	})
}
