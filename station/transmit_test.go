package station_test

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
)

func TestAMessageWithAHeaderGetsNoSecondOne(t *testing.T) {
	message := &stranger.Status{Header: *testkit.Must(ax25.ParseMonitor("MYSAT>CQ:"))}
	result := station.Result{Message: message}
	signal := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "g3ruh", Addresses: "MYSAT>CQ"}
	testkit.Equal(t, testkit.Must(result.OnAir(signal)), testkit.Must(message.AppendBinary(nil)))
}
