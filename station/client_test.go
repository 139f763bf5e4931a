//go:build go1.25

// These tests run on the clock of testing/synctest, so they keep a real link's times and take none.

package station_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station"
)

func onFakeClock(t *testing.T, name string, test func(*testing.T)) {
	t.Run(name, func(t *testing.T) { synctest.Test(t, test) })
}

// A reading is a reply of Painani-2 that is told from others by a number.
func reading(n int) []byte {
	return testkit.Must(painani.Encode(painani.InstantTelemetry{Images: uint8(n)}))
}

func numbers(replies []satcodec.Message) (all []int) {
	for _, reply := range replies {
		all = append(all, int(reply.(*painani.InstantTelemetry).Images))
	}
	return all
}

func inUI(addresses string, info []byte) []byte {
	f := uiFrame(addresses)
	f.Info = info
	return testkit.Must(ax25.Encode(f))
}

func always(frames ...[]byte) *simulated.Scripted {
	return &simulated.Scripted{Answer: func([]byte) [][]byte { return frames }}
}

func connect(t *testing.T, tnc *simulated.Scripted, s satcodec.Satellite) *station.Client {
	near, far := net.Pipe()
	go tnc.Serve(far)
	t.Cleanup(func() { _ = near.Close() })
	return station.NewKISSClient(near, s)
}

func telemetryCommand() satcodec.Command {
	return testkit.Must(painani.Satellite().Command("GetInstantTelemetry"))
}

func askNumbers(t *testing.T, client *station.Client, command satcodec.Command) []int {
	t.Helper()
	replies, err := client.Do(t.Context(), command, nil)
	testkit.OK(t, err)
	return numbers(replies)
}

func TestTheClientCountsPainanisReplies(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sky := simulated.Painani{Repeat: 0.3, Airtime: 100 * time.Millisecond}.Launch()
		defer sky.Close()
		client := station.NewKISSClient(sky.Connect(), painani.Satellite())
		client.Wrapping.AX25 = uiFrame("N0CALL>CQ")
		for command, want := range map[satcodec.Message]int{
			painani.DisableBeacon{}: 1, painani.GetInstantTelemetry{}: 1, painani.GetIntermediateTelemetry{}: 400, painani.Contact{}: 1,
			painani.GetNavigation{Source: painani.Stored}: 50, painani.GetOrbit{}: 3, painani.GetSmallImage{}: 187,
		} {
			testkit.Equal(t, len(testkit.Must(client.Send(t.Context(), command))), want)
		}
	})
}

func TestRepliesStayInOrder(t *testing.T) {
	onFakeClock(t, "a late reply is not the next command's", func(t *testing.T) {
		tnc := new(simulated.Scripted)
		tnc.Answer = func([]byte) [][]byte {
			n := len(tnc.Heard())
			if n == 1 {
				time.Sleep(15 * time.Second)
			}
			return [][]byte{reading(n), reading(n)}
		}
		client := connect(t, tnc, painani.Satellite())
		testkit.Contains(t, testkit.Err(client.Do(t.Context(), telemetryCommand(), nil)).Error(), "no answer")
		testkit.Equal(t, askNumbers(t, client, telemetryCommand()), []int{2})
		testkit.Equal(t, askNumbers(t, client, telemetryCommand()), []int{3})
	})
	onFakeClock(t, "a burst that was abandoned is outwaited", func(t *testing.T) {
		sky := simulated.Painani{Airtime: time.Second}.Launch()
		defer sky.Close()
		client := station.NewKISSClient(sky.Connect(), painani.Satellite())
		short, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		stored := painani.GetNavigation{Source: painani.Stored}
		testkit.Is(t, testkit.Err(client.Send(short, stored)), context.DeadlineExceeded)
		replies := testkit.Must(client.Send(t.Context(), stored))
		testkit.Equal(t, replies[0].(*painani.Navigation).Samples[0].Altitude, 0)
	})
	onFakeClock(t, "periodic telemetry does not hold a command for ever", func(t *testing.T) {
		near, far := net.Pipe()
		go new(simulated.Scripted).Serve(far)
		go func() {
			for kiss.NewWriter(far).Write(&kiss.Frame{Data: reading(1)}) == nil {
				time.Sleep(100 * time.Millisecond)
			}
		}()
		start := time.Now()
		testkit.Equal(t, askNumbers(t, station.NewKISSClient(near, painani.Satellite()), telemetryCommand()), []int{1})
		testkit.AtMost(t, time.Since(start), 5*time.Second)
		testkit.OK(t, near.Close())
		time.Sleep(time.Second) // for the sender to notice
	})
}

func TestOnlyARepeatableCommandIsRepeated(t *testing.T) {
	for name, test := range map[string]struct {
		repeatable               bool
		retries, answered, sends int
	}{
		"not repeatable": {false, 5, 3, 1},
		"no retries":     {true, 0, 3, 1},
		"too few":        {true, 1, 3, 2},
		"until answered": {true, 5, 3, 3},
	} {
		onFakeClock(t, name, func(t *testing.T) {
			tnc := new(simulated.Scripted)
			tnc.Answer = func([]byte) (frames [][]byte) {
				if len(tnc.Heard()) == test.answered {
					frames = append(frames, reading(1))
				}
				return frames
			}
			client, command := connect(t, tnc, painani.Satellite()), telemetryCommand()
			client.Retries, command.Repeatable = test.retries, test.repeatable
			replies, _ := client.Do(t.Context(), command, nil)
			testkit.Equal(t, len(tnc.Heard()), test.sends)
			testkit.Equal(t, len(replies), test.sends/test.answered)
		})
	}
}

func TestWhichFramesAreReplies(t *testing.T) {
	onFakeClock(t, "AX.25", func(t *testing.T) {
		s := painani.Satellite()
		s.CallSign = "SAT"
		client := connect(t, always(inUI("N0CALL>CQ", reading(1)), inUI("OTHER>CQ", reading(2)), inUI("SAT>CQ", reading(3))), s)
		client.Wrapping.AX25 = uiFrame("N0CALL>CQ")
		testkit.Equal(t, askNumbers(t, client, telemetryCommand()), []int{3})
	})
	onFakeClock(t, "CSP", func(t *testing.T) {
		packet := func(source, destination uint16, n int) []byte {
			return testkit.Must(csp.Encode(&csp.Packet{Header: csp.Header{Source: source, Destination: destination, Flags: csp.CRC}, Data: reading(n)}))
		}
		client := connect(t, always(packet(2, 10, 1), packet(1, 11, 2), inUI("SAT>CQ", packet(1, 10, 3))), painani.Satellite())
		client.Wrapping.CSP = &csp.Header{Source: 10, Destination: 1}
		testkit.Equal(t, askNumbers(t, client, telemetryCommand()), []int{3})
	})
	onFakeClock(t, "a CSP header of their own", func(t *testing.T) {
		s := stranger.Satellite()
		s.Commands = layout.Commands(layout.Command{Message: new(stranger.Log), Replies: []satcodec.Message{new(stranger.Log)}})
		from := func(node uint16) []byte {
			return testkit.Must(stranger.Log{Header: csp.Header{Source: node, Destination: 10}}.MarshalBinary())
		}
		replies := testkit.Must(connect(t, always(from(2), from(1)), s).Send(t.Context(), stranger.Log{Header: csp.Header{Source: 10, Destination: 1}}))
		testkit.Equal(t, replies[0].(*stranger.Log).Header.Source, 1)
	})
	onFakeClock(t, "a finer test, and any number", func(t *testing.T) {
		command := telemetryCommand()
		command.Answers = func(_, reply satcodec.Message) bool { return reply.(*painani.InstantTelemetry).Images != 2 }
		command.ReplyCount = func(satcodec.Message, []satcodec.Message) int { return satcodec.AnyReplyCount }
		client := connect(t, always(reading(1), reading(2), reading(1), reading(3)), painani.Satellite())
		testkit.Equal(t, askNumbers(t, client, command), []int{1, 3})
	})
	onFakeClock(t, "none", func(t *testing.T) {
		damaged := reading(1)
		damaged[5]++
		stray := testkit.Must(painani.Encode(new(painani.Navigation)))
		beacon := testkit.Must(painani.Encode(painani.Name{}))
		_, err := connect(t, always(damaged, stray, beacon), painani.Satellite()).Do(t.Context(), telemetryCommand(), nil)
		testkit.Contains(t, err.Error(), "painani: GetInstantTelemetry: no answer", "bad checksum", "another command came: Navigation")
		var incomplete *station.IncompleteError
		errors.As(err, &incomplete)
		testkit.Is(t, incomplete.Damage, satcodec.ErrChecksum)
	})
}

const tmFrameSize = 32

// inPackets is Painani-2 with its replies in space packets.
func inPackets() satcodec.Satellite {
	s := painani.Satellite()
	s.Decode = func(packet []byte) (satcodec.Message, error) {
		return painani.Decode(packet[min(ccsds.HeaderSize, len(packet)):])
	}
	return s
}

func spacePacket(data []byte) []byte {
	return testkit.Must(ccsds.Encode(&ccsds.Packet{Header: ccsds.Header{APID: 1}, Data: data}))
}

func tmFrames(readings ...int) (frames [][]byte) {
	packer := tm.Packer{Codec: tm.Codec{FECF: true, FrameSize: tmFrameSize}, Spacecraft: 42}
	for _, n := range readings {
		frames = append(frames, testkit.Must(packer.Pack(0, spacePacket(reading(n))))...)
	}
	return append(frames, testkit.Must(packer.Flush(0))...)
}

func toSpacecraft(id uint16) *tc.Frame { return &tc.Frame{Header: tc.Header{Spacecraft: id}} }

func TestRepliesComeFromTheCallSignThatWasCalled(t *testing.T) {
	for name, c := range map[string]struct {
		called, own string
		anyCallSign bool
		want        int
	}{
		"with any SSID":       {called: "KITE-1", want: 3},
		"or the satellite's":  {called: "KITE", own: "LARK", want: 2},
		"a general call":      {called: "CQ", want: 1},
		"any, if that is set": {called: "KITE", anyCallSign: true, want: 1},
	} {
		onFakeClock(t, name, func(t *testing.T) {
			s := painani.Satellite()
			s.CallSign = c.own
			client := connect(t, always(inUI("WREN>CQ", reading(1)), inUI("LARK>CQ", reading(2)), inUI("KITE-7>CQ", reading(3))), s)
			client.Wrapping.AX25, client.AnyCallSign = uiFrame("N0CALL>"+c.called), c.anyCallSign
			testkit.Equal(t, askNumbers(t, client, telemetryCommand()), []int{c.want})
		})
	}
}

func TestRepliesComeFromTheSpacecraftThatWasAsked(t *testing.T) {
	packet := func(n int) []byte { return spacePacket(reading(n)) }
	for format, frames := range map[satcodec.Format][][]byte{ // of the spacecraft 99 and 42
		"tm":  {append(testkit.Hex("0630 0000 1800"), packet(1)...), append(testkit.Hex("02a0 0000 1800"), packet(2)...)},
		"aos": {append(testkit.Hex("58c0 000000 00 0000"), packet(1)...), append(testkit.Hex("4a80 000000 00 0000"), packet(2)...)},
	} {
		onFakeClock(t, string(format), func(t *testing.T) {
			client := connect(t, always(frames...), inPackets())
			client.Wrapping.TC, client.Transfer.Format = toSpacecraft(42), format
			testkit.Equal(t, askNumbers(t, client, telemetryCommand()), []int{2})
		})
	}
}

func TestFramesThatWereNoReplyAreNamed(t *testing.T) {
	called := station.Wrapping{AX25: uiFrame("N0CALL>KITE")}
	beacon := testkit.Must(painani.Encode(painani.Name{}))
	for want, c := range map[string]struct {
		wrapping station.Wrapping
		transfer station.Transfer
		frames   [][]byte
	}{
		"1 frame came that was no reply: it was from the call sign WREN":     {wrapping: called, frames: [][]byte{inUI("WREN>CQ", reading(1))}},
		"2 frames came that were no reply: the last was of the type Name":    {frames: [][]byte{{1}, beacon}},
		"1 frame came that was no reply: it was unreadable (painani: Header": {wrapping: called, frames: [][]byte{inUI("N0CALL>KITE", nil), {1, 2, 3}}},
		"it was from CSP node 2 to node 10": {
			wrapping: station.Wrapping{CSP: &csp.Header{Source: 10, Destination: 1}}, frames: [][]byte{append(testkit.Hex("04a00000"), reading(1)...)},
		},
		"was from spacecraft 42": {
			wrapping: station.Wrapping{TC: toSpacecraft(99)}, transfer: station.Transfer{Format: tm.Format, FECF: true}, frames: tmFrames(1),
		},
	} {
		onFakeClock(t, want, func(t *testing.T) {
			client := connect(t, always(c.frames...), painani.Satellite())
			client.Wrapping, client.Transfer = c.wrapping, c.transfer
			_, err := client.Do(t.Context(), telemetryCommand(), nil)
			testkit.Contains(t, fmt.Sprint(err), "no answer", want)
		})
	}
}

func TestRepliesInTransferFrames(t *testing.T) {
	transfer := station.Transfer{Format: tm.Format, FECF: true}
	three := telemetryCommand()
	three.ReplyCount = func(satcodec.Message, []satcodec.Message) int { return 3 }
	onFakeClock(t, "after our own frame", func(t *testing.T) {
		tnc := &simulated.Scripted{Answer: func(ours []byte) [][]byte { return append([][]byte{ours}, tmFrames(1, 2, 3)...) }}
		client := connect(t, tnc, inPackets())
		client.Wrapping, client.Transfer = station.Wrapping{TC: toSpacecraft(42), KISSPort: 3}, transfer
		testkit.Equal(t, askNumbers(t, client, three), []int{1, 2, 3})
		testkit.Equal(t, tnc.Heard(), []kiss.Frame{{Port: 3, Data: testkit.Hex("002a000a00" + "4d5806019e61")}})
	})
	onFakeClock(t, "in AX.25, with one damaged", func(t *testing.T) {
		frames := tmFrames(1, 2, 3)
		frames[0][10]++
		for i := range frames {
			frames[i] = inUI("SAT>CQ", frames[i])
		}
		client := connect(t, always(frames...), inPackets())
		client.Transfer = transfer
		replies, err := client.Do(t.Context(), three, nil)
		testkit.Equal(t, numbers(replies), []int{2, 3})
		testkit.Contains(t, err.Error(), "2 of 3 replies came", "bad checksum")
	})
}

func TestRepliesInAStreamOfBytes(t *testing.T) {
	bySize, defined := painani.Satellite(), inPackets()
	bySize.ScanStream = nil
	defined.ScanStream, defined.SpacePackets = nil, true
	noisy := slices.Concat(bytes.Repeat([]byte("MX noise"), 50), reading(7))
	for name, test := range map[string]struct {
		satellite satcodec.Satellite
		transfer  station.Transfer
		stream    []byte
	}{
		"its own scanner": {painani.Satellite(), station.Transfer{}, noisy},
		"checksums":       {bySize, station.Transfer{}, noisy},
		"space packets":   {defined, station.Transfer{}, slices.Concat(spacePacket([]byte("other")), spacePacket(reading(7)))},
		"transfer frames": {inPackets(), station.Transfer{Format: tm.Format, FECF: true, FrameSize: tmFrameSize}, slices.Concat(tmFrames(7)...)},
	} {
		onFakeClock(t, name, func(t *testing.T) {
			radio, far := net.Pipe()
			go func() {
				defer far.Close()
				_, _ = io.ReadFull(far, make([]byte, 6))
				_, _ = far.Write(test.stream)
			}()
			defer radio.Close()
			client := station.NewClient(radio, test.satellite)
			client.Transfer = test.transfer
			testkit.Equal(t, askNumbers(t, client, telemetryCommand()), []int{7})
			testkit.Is(t, testkit.Err(client.Do(t.Context(), telemetryCommand(), nil)), io.ErrClosedPipe)
		})
	}
}

func TestNothingIsSentAfterARefusal(t *testing.T) {
	var radio bytes.Buffer
	ctx, s := t.Context(), painani.Satellite()
	client := station.NewClient(&radio, s)
	testkit.Fails(t, testkit.Err(client.Do(ctx, telemetryCommand(), map[string]string{"Fast": "1"})), satcodec.ErrUnknown, "Fast")
	testkit.Fails(t, testkit.Err(client.Do(ctx, satcodec.Command{}, nil)), satcodec.ErrRange, "Build")
	testkit.Fails(t, testkit.Err(client.Send(ctx, painani.Echo{})), satcodec.ErrUnknown, "Echo")
	testkit.Fails(t, testkit.Err(client.Send(ctx, stranger.Log{})), satcodec.ErrRange, "a command of painani")
	client.Transfer.Format = tm.Format
	testkit.Fails(t, testkit.Err(client.Send(ctx, painani.Contact{})), satcodec.ErrRange, "FrameSize")
	client.Wrapping.KISSPort = 16
	testkit.Fails(t, testkit.Err(client.Send(ctx, painani.Contact{})), satcodec.ErrRange, "KISSPort")
	s.ScanStream, s.Checksummed = nil, false
	testkit.Fails(t, testkit.Err(station.NewClient(&radio, s).Send(ctx, painani.Contact{})), satcodec.ErrRange, "ScanStream")
	testkit.Equal(t, radio.Len(), 0)
}
