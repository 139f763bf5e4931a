package peers

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/grsatellites"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestGRSatellitesHearsAShortCommand(t *testing.T) {
	skipWithout(t, "gr_satellites")
	dir := t.TempDir()
	wav := filepath.Join(dir, "a.wav")
	satcodecRun("", "command", "csp", "uptime", "-source", "10", "-destination", "1", "-wav", wav)
	// On a busy machine, gr-satellites may stop at the end of so short a file before it prints what it found.
	const frame, tries = "94 11 a0 00", 8
	var output string
	for try := 0; try < tries && !strings.Contains(output, frame); try++ {
		peer := testkit.Must(grsatellites.Command(dir, wav, satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "ax100"}))
		output = string(testkit.Must(peer.Output()))
	}
	testkit.Contains(t, output, frame)
}
