package main

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	path := filepath.Join(t.TempDir(), "picture.png")
	testkit.OK(t, run(newSatellite(), path, &out))
	testkit.Contains(t, out.String(), "battery 7.90 V, 1 picture stored", "pass 2: ", ": 0 packets missing")
	picture := testkit.Must(png.Decode(bytes.NewReader(testkit.Must(os.ReadFile(path))))).(*image.Paletted)
	sent := photograph()
	for y := range 480 {
		testkit.Equal(t, picture.Pix[752*y:][:752], sent[len(sent)-752*(y+1):][:752])
	}
}
