package layout_test

import (
	"bytes"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

func newStatus() []satcodec.Message { return []satcodec.Message{new(stranger.Status)} }

func TestAnAX25HeaderThatWasNeverSet(t *testing.T) {
	const refusal = "stranger: Header at offset 0: out of range: found an AX.25 header that was never set"
	t.Run("is an error with no addresses", func(t *testing.T) {
		testkit.Fails(t, testkit.Err(stranger.Status{}.MarshalBinary()), satcodec.ErrRange, refusal)
	})
	t.Run("is an error if JSON leaves it out", func(t *testing.T) {
		m := stranger.Satellite().Messages()[0].(*stranger.Status)
		testkit.OK(t, m.UnmarshalJSON([]byte(`{"X":1}`)))
		testkit.Fails(t, testkit.Err(m.MarshalBinary()), satcodec.ErrRange, refusal)
	})
	t.Run("has the addresses of the framing", func(t *testing.T) {
		m := layout.Framing{Addresses: "UOSAT3-11>TLM"}.Satellite(newStatus).Messages()[0]
		testkit.Equal(t, testkit.Must(m.AppendBinary(nil))[:16], testkit.Hex(testkit.UoSATHeader))
	})
	t.Run("is an error with bad addresses", func(t *testing.T) {
		framing := layout.Framing{Addresses: "MYSAT"}
		testkit.Fails(t, testkit.Err(framing.AX25Header("f", "Header", ax25.Frame{})), satcodec.ErrSyntax, `"MYSAT"`, "SOURCE>DESTINATION")
	})
}

func TestABlankHeaderThatWasReceivedIsKept(t *testing.T) {
	const blankHeader = "00000000000060 00000000000061 00 00"
	s := stranger.Satellite()
	frame := s.Seal(append(testkit.Hex(blankHeader), bytes.Repeat([]byte{1}, 42)...))
	testkit.RoundTrips(t, testkit.Must(s.Decode(frame)), frame)
}
