package peers

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/grsatellites"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestGRSatellitesHearsAShortCommand(t *testing.T) {
	if _, err := exec.LookPath("gr_satellites"); err != nil {
		t.Skip(err)
	}
	dir := t.TempDir()
	wav := filepath.Join(dir, "a.wav")
	satcodecRun("", "command", "csp", "uptime", "-source", "10", "-destination", "1", "-wav", wav)
	peer := testkit.Must(grsatellites.Command(dir, wav, satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "ax100"}))
	testkit.Contains(t, string(testkit.Must(peer.Output())), "94 11 a0 00")
}
