package station_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station"
)

func ExampleClient() {
	sky := simulated.Painani{}.Launch()
	defer sky.Close()
	ctx, tnc := context.Background(), sky.Connect()
	source, _ := ax25.ParseAddress("N0CALL")
	destination, _ := ax25.ParseAddress("CQ")

	satellite := painani.Satellite()
	client := station.NewKISSClient(tnc, satellite)
	client.Wrapping.AX25 = ax25.NewUI(destination, source, nil)

	command, _ := satellite.Command("GetNavigation")
	replies, err := client.Do(ctx, command, map[string]string{"Source": "live"})
	fmt.Println(len(replies), err)
	// Output: 3 <nil>
}

// A literal is a message that encodes to some hex.
type literal struct {
	satcodec.Message
	hex string
}

func (l literal) AppendBinary(b []byte) ([]byte, error) { return append(b, testkit.Hex(l.hex)...), nil }

func uiFrame(addresses string) *ax25.Frame { return testkit.Must(ax25.ParseMonitor(addresses + ":")) }

// The TC frames and the CLTU are those of dariol83/ccsds's tests.
func TestWrapping(t *testing.T) {
	sequenced := &tc.Frame{Header: tc.Header{Spacecraft: 123, Channel: 1}}
	segmented := &tc.Frame{Header: tc.Header{Bypass: true, Spacecraft: 123, Sequence: 23}, Segment: tc.Segment{Flags: ccsds.Unsegmented, MAP: 1}}
	toNode1 := &csp.Header{Priority: 2, Source: 10, SourcePort: 32, Destination: 1, DestinationPort: 4}
	const ui = "86a240404040e09c60868298986103f0"
	for name, test := range map[string]struct {
		wrapping      station.Wrapping
		message, want string
	}{
		"bare":         {station.Wrapping{}, "1001c0000000aabb", "1001c0000000aabb"},
		"length":       {station.Wrapping{FillLength: true}, "1001c0000000aabb", "1001c0000001aabb"},
		"CSP":          {station.Wrapping{CSP: toNode1}, "80078007", "9411200080078007"},
		"CSP in AX.25": {station.Wrapping{CSP: toNode1, AX25: uiFrame("N0CALL>CQ")}, "80078007", ui + "9411200080078007"},
		"TC": {station.Wrapping{TC: segmented, TCCodec: tc.Codec{FECF: true, Segments: true}},
			"000102030405060708090a0b0c0d0e0f", "207b001717c1000102030405060708090a0b0c0d0e0f0def"},
		"CLTU": {station.Wrapping{TC: sequenced, CLTU: &tc.CLTU{Randomized: true}},
			"0102030405060708090a", "eb90ff429a5468e804bef6688c29a63957c20255555555555556c5c5c5c5c5c5c579"},
	} {
		t.Run(name, func(t *testing.T) {
			frame := testkit.Must(test.wrapping.Wrap(satcodec.Command{LacksLength: true}, literal{hex: test.message}))
			testkit.Equal(t, frame, testkit.Hex(test.want))
		})
	}
}

func TestOnlyALengthThatIsLackingIsFilledIn(t *testing.T) {
	fill, lacking := station.Wrapping{FillLength: true}, satcodec.Command{LacksLength: true}
	testkit.Equal(t, testkit.Must(fill.Wrap(satcodec.Command{}, literal{hex: "1001c0000000aabb"})), testkit.Hex("1001c0000000aabb"))
	testkit.Fails(t, testkit.Err(fill.Wrap(lacking, literal{hex: "1001c0000000"})), satcodec.ErrRange, "0 bytes of data")
	testkit.Fails(t, testkit.Err(fill.Wrap(lacking, literal{hex: "1001"})), satcodec.ErrLength, "Header")
	testkit.Fails(t, testkit.Err(fill.Wrap(lacking, nil)), satcodec.ErrRange, "nil")
}

func TestAMessageGetsNoSecondHeader(t *testing.T) {
	rewrapped := func(w station.Wrapping, m satcodec.Message) satcodec.Message {
		return testkit.Must(stranger.Satellite().Decode(testkit.Must(w.Wrap(satcodec.Command{}, m))))
	}
	header := csp.Header{Source: 10, Destination: 300}
	testkit.Equal(t, rewrapped(station.Wrapping{CSP: &header}, new(stranger.Log)).(*stranger.Log).Header, header)
	status := rewrapped(station.Wrapping{AX25: uiFrame("N0CALL>CQ")}, new(stranger.Status)).(*stranger.Status)
	testkit.Equal(t, status.Header.Source.String(), "N0CALL")

	_, err := station.Wrapping{CSPCodec: csp.Codec{KISS: true}}.Wrap(satcodec.Command{}, new(stranger.Log))
	testkit.Fails(t, err, satcodec.ErrRange, "a whole CSP packet already")
}

func TestNothingGoesAroundAMessagesOwnAX25(t *testing.T) {
	for name, w := range map[string]station.Wrapping{"CSP": {CSP: new(csp.Header)}, "TC": {TC: new(tc.Frame)}, "CLTU": {CLTU: new(tc.CLTU)}} {
		t.Run(name, func(t *testing.T) {
			testkit.Fails(t, testkit.Err(w.Wrap(satcodec.Command{}, new(stranger.Attitude))), satcodec.ErrRange, "a whole AX.25 frame already")
		})
	}
	t.Run("its own CSP header takes the nodes", func(t *testing.T) {
		w := station.Wrapping{CSP: &csp.Header{Priority: 2, Source: 10, SourcePort: 32, Destination: 1, DestinationPort: 10}, AX25: uiFrame("N0CALL>CQ")}
		frame := testkit.Must(w.Wrap(satcodec.Command{}, new(stranger.Power)))
		testkit.Equal(t, frame[:20], testkit.Hex("86a240404040e09c60868298986103f0 9412a000"))
	})
}
