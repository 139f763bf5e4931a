package main

import (
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestOnlyRemovalsAreBreaks(t *testing.T) {
	testkit.Equal(t, missing("a\nb\n", []string{"a", "c"}), []string{"b"})
}
