package testkit

import (
	"flag"
	"hash/crc32"
	"os"
	"testing"
)

// sweepsAreWhole is true in CI. Otherwise long sweeps are thinned, to keep go test short.
func sweepsAreWhole() bool { return os.Getenv("SATCODEC_SWEEPS") != "" }

// OverlapWaits lets more tests run at once than there are cores. It is for the TestMain of a
// package whose parallel tests mostly wait.
func OverlapWaits() { Must(0, flag.Set("test.parallel", "6")) }

// Rounds returns the rounds of a long sweep: all if SATCODEC_SWEEPS is set, and else a third.
func Rounds(all int) int {
	if sweepsAreWhole() {
		return all
	}
	return (all + 2) / 3
}

// InSweep marks a subtest as a row of a long sweep. All rows run if SATCODEC_SWEEPS is set.
// Otherwise about one in so many does, always the same.
func InSweep(t *testing.T, oneIn uint32) {
	t.Helper()
	if !sweepsAreWhole() && crc32.ChecksumIEEE([]byte(t.Name()))%oneIn != 0 {
		t.Skip("this row runs with SATCODEC_SWEEPS=1")
	}
}
