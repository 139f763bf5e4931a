package main

import (
	"context"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	testkit.OK(t, run(context.Background(), &out))
	testkit.Contains(t, out.String(), "Battery 7.4 V", "Heater 1 AUTO", "Target 12.5 °C")
}
