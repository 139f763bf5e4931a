package station_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
)

func TestAPanicInTheLoopReachesTheCaller(t *testing.T) {
	// The name has the file read ahead as a recording is, and it has more frames than may wait.
	path := filepath.Join(t.TempDir(), "large.wav")
	testkit.OK(t, os.WriteFile(path, []byte(strings.Repeat(command+"\n", 10_000)), 0o666))
	recovered := make(chan any)
	go func() {
		defer func() { recovered <- recover() }()
		for _, err := range station.Files(context.Background(), path, path) {
			if err == nil {
				panic("in the body")
			}
		}
	}()
	select {
	case value := <-recovered:
		testkit.Equal(t, value, "in the body")
	case <-time.After(20 * time.Second):
		t.Fatal("the loop hangs")
	}
}
