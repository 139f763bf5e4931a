package main

import (
	"context"
	"encoding/hex"
	"net"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station/cli"
)

func TestSamplesBecomeFramesAndLines(t *testing.T) {
	const wavHeader = 44
	frame := testkit.Hex(testkit.UoSATHeader + testkit.UoSATSample)
	var sound, lines strings.Builder
	cli.Command{Stdin: strings.NewReader(hex.EncodeToString(frame)), Stdout: &sound}.Run(context.Background(), "encode", "-wav", "-")

	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	notes, ended := make(chan string, 100), make(chan error)
	go func() { ended <- run(ctx, ":0", ":0", &lines, func(text string) { notes <- text }) }()
	address := regexp.MustCompile(`127\.0\.0\.1:\d+`)
	client := testkit.Must(net.Dial("tcp", address.FindString(<-notes)))
	defer client.Close()
	udpNote, clientNote := <-notes, <-notes
	if strings.HasPrefix(clientNote, "udp ") { // they come in either order
		udpNote = clientNote
	}
	receiver := testkit.Must(net.Dial("udp", address.FindString(udpNote)))
	defer receiver.Close()

	for datagram := range slices.Chunk([]byte(sound.String()[wavHeader:]), 1448) {
		testkit.Must(receiver.Write(datagram))
	}
	testkit.OK(t, client.SetDeadline(time.Now().Add(time.Minute)))
	testkit.Equal(t, testkit.Must(kiss.NewReader(client).Next()).Data, frame)
	interrupt()
	testkit.OK(t, <-ended)
	testkit.Contains(t, lines.String(), "uosat,type=Packet ", ",BatteryVoltage=13.5397928,")
}
