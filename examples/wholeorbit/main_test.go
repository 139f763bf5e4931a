package main

import (
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestWholeOrbitArrives(t *testing.T) {
	var out strings.Builder
	testkit.OK(t, receive(testkit.Must(transmit()), &out))
	testkit.Contains(t, out.String(), " 0 records missing", "minute  0:  25 °C", "minute 50:  -5 °C", "minute 99:  25 °C")
}
