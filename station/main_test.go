package station_test

import (
	"os"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestMain(m *testing.M) {
	testkit.OverlapWaits()
	os.Exit(m.Run())
}
