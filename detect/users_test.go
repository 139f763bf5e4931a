package detect_test

import (
	"errors"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

// A blob is a message of a fixed number of bytes. Its unexported fields are settings.
type blob struct {
	Data    []byte
	format  satcodec.Format
	framing layout.Framing
}

func (m *blob) Format() satcodec.Format                                { return m.format }
func (*blob) Type() string                                             { return "Blob" }
func (*blob) Fields() []satcodec.Field                                 { return nil }
func (*blob) AppendReadings(dst []satcodec.Reading) []satcodec.Reading { return dst }

func (m *blob) AppendBinary(b []byte) ([]byte, error) {
	return m.framing.End(m.format, b, append(b, m.Data...))
}

func (m *blob) UnmarshalBinary(frame []byte) error {
	content, err := m.framing.Open(m.format, frame)
	if err != nil {
		return err
	}
	content, err = m.framing.Record(m.format, content, layout.Body{Type: "Blob", Size: len(m.Data)})
	copy(m.Data, content)
	return err
}

func blobs(format satcodec.Format, size int, checksum layout.Checksum) satcodec.Satellite {
	framing := layout.Framing{Checksum: checksum}
	return framing.Satellite(func() []satcodec.Message {
		return []satcodec.Message{&blob{make([]byte, size), format, framing}}
	})
}

func calling(callSign string, s satcodec.Satellite) satcodec.Satellite {
	s.CallSign = callSign
	return s
}

func TestTwoSatellitesFitOneFrame(t *testing.T) {
	const none, xmodem = layout.NoChecksum, layout.XMODEM
	plain := []byte("123456789")
	checked := []byte("123456789\x31\xc3") // the check value of the catalogue of CRCs
	fromB := testkit.Must(ax25.Encode(testkit.Must(ax25.ParseMonitor("BSAT>CQ:123456789"))))
	ofESEO := testkit.Must(eseo.Messages()[0].AppendBinary(nil))
	for name, c := range map[string]struct {
		a, b   satcodec.Satellite
		frame  []byte
		winner satcodec.Format
	}{
		"neither has a checksum":      {blobs("a", 9, none), blobs("b", 9, none), plain, ""},
		"both have the same checksum": {blobs("a", 9, xmodem), blobs("b", 9, xmodem), checked, ""},
		"one is built in":             {blobs("a", eseo.FrameSize, none), eseo.Satellite(), ofESEO, ""},
		"only one fits":               {blobs("a", 8, none), blobs("b", 9, none), plain, "b"},
		"a checksum decides":          {blobs("a", 11, none), blobs("b", 9, xmodem), checked, "b"},
		"an FCS decides":              {blobs("a", 11, none), blobs("b", 9, none), withFCS(plain), "b"},
		"a call sign decides":         {calling("ASAT", blobs("a", 9, none)), calling("BSAT", blobs("b", 9, none)), fromB, "b"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, order := range [][]satcodec.Satellite{{c.a, c.b}, {c.b, c.a}} {
				d := detect.Decoder{Set: testkit.Must(detect.NewSet(order...))}
				r, err := d.Decode(c.frame)
				if c.winner != "" {
					testkit.OK(t, err)
					testkit.Equal(t, r.Message.Format(), c.winner)
					continue
				}
				testkit.Fails(t, err, satcodec.ErrUnknown, `"a"`, `"`+string(c.b.Format)+`"`, "equally")
				d.Format = "a"
				testkit.Equal(t, testkit.Must(d.Decode(c.frame)).Message.Format(), "a")
			}
		})
	}
}

// A pair has what the messages of two bytes below have in common.
type pair struct{}

func (pair) Format() satcodec.Format                                  { return "pair" }
func (pair) Type() string                                             { return "Pair" }
func (pair) Fields() []satcodec.Field                                 { return []satcodec.Field{{Name: "A", Bits: 8}} }
func (pair) AppendReadings(dst []satcodec.Reading) []satcodec.Reading { return dst }

type allHidden struct {
	pair
	a, b byte
}

type halfHidden struct {
	pair
	A, b byte
}

func (m *allHidden) AppendBinary(b []byte) ([]byte, error)  { return append(b, m.a, m.b), nil }
func (m *halfHidden) AppendBinary(b []byte) ([]byte, error) { return append(b, m.A, m.b), nil }

type ownJSON struct{ allHidden }

func (m *ownJSON) MarshalJSON() ([]byte, error) { return []byte{'0' + m.a%10}, nil }

func pairs(build func(a, b byte) satcodec.Message) satcodec.Satellite {
	return satcodec.Satellite{
		Format:    "pair",
		Messages:  func() []satcodec.Message { return []satcodec.Message{build(0, 0)} },
		Resembles: func([]byte) bool { return true },
		Seal:      func(b []byte) []byte { return b },
		Decode: func(b []byte) (satcodec.Message, error) {
			if len(b) != 2 {
				return nil, errors.New("not a pair")
			}
			return build(b[0], b[1]), nil
		},
	}
}

func TestMessagesThatJSONWouldLose(t *testing.T) {
	const want = `satellite "pair": Pair: bad syntax: found content in fields that JSON leaves out`
	t.Run("only unexported fields", func(t *testing.T) {
		s := pairs(func(a, b byte) satcodec.Message { return &allHidden{a: a, b: b} })
		testkit.Fails(t, testkit.Err(detect.NewSet(s)), satcodec.ErrSyntax, want)
	})
	t.Run("one unexported field", func(t *testing.T) {
		s := pairs(func(a, b byte) satcodec.Message { return &halfHidden{A: a, b: b} })
		testkit.Fails(t, testkit.Err(detect.NewSet(s)), satcodec.ErrSyntax, want)
	})
	t.Run("a result of no set", func(t *testing.T) {
		testkit.Fails(t, testkit.Err(detect.Result{Message: &allHidden{a: 1}}.MarshalJSON()), satcodec.ErrSyntax, want)
	})
	t.Run("JSON of its own is trusted", func(t *testing.T) {
		s := pairs(func(a, b byte) satcodec.Message { return &ownJSON{allHidden{a: a, b: b}} })
		testkit.OK(t, testkit.Err(detect.NewSet(s)))
	})
	t.Run("unexported settings lose nothing", func(t *testing.T) {
		testkit.OK(t, testkit.Err(detect.NewSet(blobs("a", 9, layout.X25))))
	})
}
