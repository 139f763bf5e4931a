package main

import (
	"bytes"
	"context"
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
	radio := newSatellite()
	defer radio.Close()
	testkit.OK(t, run(context.Background(), radio, path, &out))
	testkit.Contains(t, out.String(), "battery 7.90 V, 1 picture stored", "all 2851 packets came")
	picture := testkit.Must(png.Decode(bytes.NewReader(testkit.Must(os.ReadFile(path))))).(*image.Paletted)
	sent := photograph()
	for y := range 480 {
		testkit.Equal(t, picture.Pix[752*y:][:752], sent[len(sent)-752*(y+1):][:752])
	}
}
