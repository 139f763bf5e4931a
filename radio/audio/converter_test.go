package audio_test

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio/audio"
)

// standIn makes a shell script the only ffmpeg on the PATH. It can run $cat.
func standIn(t *testing.T, script string) {
	cat, err := exec.LookPath("cat")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("the stand-in for ffmpeg is a shell script")
	}
	bin := t.TempDir()
	testkit.OK(t, os.WriteFile(filepath.Join(bin, "ffmpeg"), []byte("#!/bin/sh\n"+script), 0o777))
	t.Setenv("cat", cat)
	t.Setenv("PATH", bin)
}

// stalledAfter returns a source that gives start, and then nothing until the test ends.
func stalledAfter(t *testing.T, start string) io.Reader {
	rest, writer := io.Pipe()
	t.Cleanup(func() { testkit.OK(t, writer.Close()) })
	return io.MultiReader(strings.NewReader(start), rest)
}

// withoutHanging returns the error of f, and stops the test if f does not return.
func withoutHanging(t *testing.T, f func() error) error {
	t.Helper()
	done := make(chan error, 1)
	go func() { done <- f() }()
	select {
	case err := <-done:
		return err
	case <-time.After(20 * time.Second):
		t.Fatal("the call waits for the stalled source")
		return nil
	}
}

func TestAStalledSourceHoldsNothingUp(t *testing.T) {
	sound := files()["length unset"]
	t.Run("Close", func(t *testing.T) {
		standIn(t, "exec $cat")
		r := testkit.Must(audio.Convert(context.Background(), stalledAfter(t, sound), audio.Ogg))
		testkit.OK(t, withoutHanging(t, r.Close))
	})
	t.Run("the context ends", func(t *testing.T) {
		standIn(t, "exec $cat")
		ctx, cancel := context.WithCancel(context.Background())
		r := testkit.Must(audio.Convert(ctx, stalledAfter(t, sound), audio.Ogg))
		cancel()
		err := withoutHanging(t, func() error { return testkit.Err(readAll(r)) })
		testkit.Is(t, err, context.Canceled)
	})
	t.Run("the program fails", func(t *testing.T) {
		standIn(t, "echo bad page >&2; exit 1")
		source := stalledAfter(t, "")
		err := withoutHanging(t, func() error {
			return testkit.Err(audio.Convert(context.Background(), source, audio.Ogg))
		})
		testkit.MustRefuse(t, err)
		testkit.Contains(t, err.Error(), "bad page")
	})
}

func TestAReadErrorIsKept(t *testing.T) {
	errDisk := errors.New("the disk failed")
	for name, script := range map[string]string{
		"the program passes over it": "exec $cat",
		"the program fails too":      "$cat; echo bad page >&2; exit 1",
	} {
		t.Run(name, func(t *testing.T) {
			standIn(t, script)
			_, err := audio.Convert(context.Background(), iotest.ErrReader(errDisk), audio.Ogg)
			testkit.Is(t, err, errDisk)

			source := io.MultiReader(strings.NewReader(files()["length unset"]), iotest.ErrReader(errDisk))
			r := testkit.Must(audio.Convert(context.Background(), source, audio.Ogg))
			defer r.Close()
			samples, err := readAll(r)
			testkit.Equal(t, samples, []float32{0.5, -1})
			testkit.Is(t, err, errDisk)
		})
	}
}
