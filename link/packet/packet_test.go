package packet_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/sigurn/crc16"
	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
	"github.com/satcodec/satcodec/link/packet"
)

func links() []link.Link { return append(packet.Presets(), packet.GEOSCAN(66), packet.GEOSCAN(74)) }

func named(name satcodec.Format) link.Link {
	return testkit.Must(testkit.Must(link.NewSet(links()...)).Lookup(name))
}

func count(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(i)
	}
	return b
}

func dataOf(frames []fec.Frame) (data [][]byte) {
	for _, f := range frames {
		data = append(data, f.Data)
	}
	return data
}

func TestPresets(t *testing.T) {
	for _, l := range links() {
		t.Run(string(l.Name), func(t *testing.T) { linktest.Run(t, l) })
	}
}

func FuzzLengthByte(f *testing.F)  { linktest.Fuzz(f, named("reaktor")) }
func FuzzLengthField(f *testing.F) { linktest.Fuzz(f, named("spino")) }
func FuzzFixedSize(f *testing.F)   { linktest.Fuzz(f, named("geoscan-66")) }

func TestCheckValues(t *testing.T) {
	const geoscan = "930b51deffe01f99e9803523e273d8327c9a5905446c3fcb7918ac987f40ddb9a329d4071072b1fcb6c98132a2f5dead7963360e70f5f6e6f2a4bcfadfe874320e2ae1bc"
	ping := []byte("ping")
	for _, c := range []struct {
		name  satcodec.Format
		frame []byte
		bits  string
	}{
		{"geoscan", count(64), geoscan + "bcd9"},
		{"geoscan-66", count(64), geoscan + "bcd9"},
		{"geoscan", count(72), geoscan + "bfb14c8eb2875f5585b6"},
		{"geoscan-74", count(72), geoscan + "bfb14c8eb2875f5585b6"},
		{"light-1", ping, "930b51defb9174f48a82a4"},
		{"reaktor", ping, "352e352efb9174f48a82a4"},
		{"aalto-1", ping, "352e352efb9174f48a08fa"},
		{"binar-2", ping, "d391d3910470696e670797"},
		{"fossasat", ping, "55551212fbf7d137d05510"},
		{"grizu-263a", ping, "0123456789abcdef04f8a184bfe5c3"},
		{"binar-1", []byte("\x04ping"), "aa7e0470696e67ebe1"},
		{"lucky-7", count(35), "2dd487b95bb4a5c9225056429605e5e75e25aea509a5a448e7f182fa5fe6304e0613eae8d941b6"},
		{"diy-1", testkit.Hex("010203040470696e67"), "2dd4010203040470696e67404b"},
		{"spino", append(make([]byte, 16), "\x08\x00ping"...), "2efc982700000000000000000000000000000000080070696e67a97e"},
	} {
		t.Run(string(c.name), func(t *testing.T) {
			l, bits := named(c.name), testkit.Hex(c.bits)
			testkit.Equal(t, testkit.Must(l.Encode(c.frame)), bits)
			testkit.Equal(t, l.NewDeframer(link.Options{}).PushBits(bits), []fec.Frame{{Data: c.frame}})
			testkit.Equal(t, l.Symbols(len(c.frame)), 8*len(bits))
		})
	}
}

func TestCRCsOfTheRadios(t *testing.T) {
	for want, params := range map[uint16]crc16.Params{0xAEE7: packet.CMS(), 0x1A33: packet.SX126x()} {
		testkit.Equal(t, crc16.Checksum([]byte("123456789"), crc16.MakeTable(params)), want)
		testkit.Equal(t, params.Check, want)
	}
}

func TestALengthThatCountsTheCRCAndLiesInTheData(t *testing.T) {
	l := packet.Config{
		Name: "wide", Sync: 0x7E, SyncSize: 2, CRC: crc16.CRC16_XMODEM,
		Length: packet.Length{Offset: 1, Wide: true, Extra: 2},
	}.Link()
	// The CRC is from Python's binascii.crc_hqx.
	testkit.Equal(t, testkit.Must(l.Encode([]byte("ping"))), testkit.Hex("007e 70 0005 696e67 c847"))
	linktest.Run(t, l)
}

func TestAnyValidConfigRoundTrips(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		l := packet.Config{
			Name: "any", Sync: 0x1ACFFC1D, CRC: packet.CMS(),
			CRCLowFirst: rapid.Bool().Draw(t, "CRC low first"),
			Whitening:   link.Sequence(rapid.IntRange(0, int(link.Mobitex)).Draw(t, "whitening")),
			Length: packet.Length{
				Offset:    rapid.IntRange(0, 255).Draw(t, "offset"),
				Extra:     rapid.IntRange(-254, 254).Draw(t, "extra"),
				Wide:      rapid.Bool().Draw(t, "wide"),
				LowFirst:  rapid.Bool().Draw(t, "low first"),
				Delivered: rapid.Bool().Draw(t, "delivered"),
			},
		}.Link()
		testkit.OK(t, l.Validate())
		frame := l.Fit(count(rapid.IntRange(l.MinSize, l.MaxSize).Draw(t, "size")))
		bits := testkit.Must(l.Transmission(frame, 4, 0))
		testkit.Equal(t, dataOf(l.NewDeframer(link.Options{Strict: true}).PushBits(bits)), [][]byte{frame})
	})
}

func TestAnInvalidConfigNamesItsField(t *testing.T) {
	for field, spoil := range map[string]func(*packet.Config){
		"Name":          func(c *packet.Config) { c.Name = "" },
		"Sync":          func(c *packet.Config) { c.Sync = 0 },
		"SyncSize":      func(c *packet.Config) { c.SyncSize = 1 },
		"Tolerance":     func(c *packet.Config) { c.Tolerance = 5 },
		"Preamble":      func(c *packet.Config) { c.Preamble = 65 },
		"CRC":           func(c *packet.Config) { c.CRC = crc16.Params{} },
		"Whitening":     func(c *packet.Config) { c.Whitening = 99 },
		"Sizes":         func(c *packet.Config) { c.Sizes = []int{8, 0} },
		"one rule":      func(c *packet.Config) { c.Sizes, c.Length.Wide = []int{8}, true },
		"MaxSize":       func(c *packet.Config) { c.MaxSize = 256 },
		"FillTo":        func(c *packet.Config) { c.FillTo = -1 },
		"Length.Offset": func(c *packet.Config) { c.Length.Offset = -1 },
		"Length.Extra":  func(c *packet.Config) { c.Length.Extra = 255 },
	} {
		t.Run(field, func(t *testing.T) {
			c := packet.Config{Name: "mysat", Sync: 0x2DD4, CRC: packet.CMS()}
			spoil(&c)
			err := c.Link().Validate()
			testkit.MustRefuse(t, err)
			testkit.Contains(t, err.Error(), field)
		})
	}
	t.Run("it finds nothing", func(t *testing.T) {
		l := packet.GEOSCAN(2)
		testkit.Fails(t, l.Validate(), satcodec.ErrRange, "geoscan-2", "Sizes")
		testkit.Equal(t, l.NewDeframer(link.Options{}).PushBits(testkit.Hex("0000000000000001 ffff")), nil)
	})
}

func TestEncodeRefusesWhatDoesNotFit(t *testing.T) {
	testkit.Fails(t, testkit.Err(named("geoscan").Encode(count(70))), satcodec.ErrRange, "70 bytes", "[64 72]")
	testkit.Fails(t, testkit.Err(named("binar-1").Encode([]byte("\x05ping"))), satcodec.ErrRange, "Length", "5", "4")
}

func TestATransmissionIsFilledOut(t *testing.T) {
	const lead, syncSize = 3, 4
	l := named("spino")
	testkit.Equal(t, len(testkit.Must(l.Transmission(l.Fit(nil), lead, 0))), lead+syncSize+240)
}

func TestNoLinkTakesAnothersFrame(t *testing.T) {
	random := testkit.Rand(1)
	for _, sender := range packet.Presets() {
		var stream []byte
		for range 20 {
			frame := sender.Fit(testkit.Random(random, 1+random.IntN(60)))
			stream = append(stream, testkit.Must(sender.Transmission(frame, 8, 300))...)
		}
		for _, l := range packet.Presets() {
			if frames := l.NewDeframer(link.Options{Strict: true}).PushBits(stream); l.Name != sender.Name && frames != nil {
				t.Errorf("%s finds %x in a transmission of %s", l.Name, dataOf(frames), sender.Name)
			}
		}
	}
}

func TestOnlyAStrictDeframerWantsAPreamble(t *testing.T) {
	l := named("lucky-7")
	bits := append(make([]byte, 8), testkit.Must(l.Encode(count(35)))...)
	testkit.Equal(t, dataOf(l.NewDeframer(link.Options{}).PushBits(bits)), [][]byte{count(35)})
	testkit.Equal(t, l.NewDeframer(link.Options{Strict: true}).PushBits(bits), nil)
}

func TestAStrictDeframerTakesNoCarrierForAFrame(t *testing.T) {
	bits := slices.Concat(bytes.Repeat([]byte{0xAA}, 8), testkit.Hex("2dd4"), make([]byte, 300))
	testkit.Equal(t, named("diy-1").NewDeframer(link.Options{Strict: true}).PushBits(bits), nil)
}

func TestWeakBitsAreRepaired(t *testing.T) {
	const lead, body = 4, 8 * (4 + 4)
	l, frame := named("geoscan"), count(72)
	for _, c := range []struct {
		name        string
		wrong, weak int     // bits
		strength    float32 // of the wrong ones
		want        [][]byte
	}{
		{name: "one", wrong: 1, strength: 0.1, want: [][]byte{frame}},
		{name: "three", wrong: 3, weak: 9, strength: 0.1, want: [][]byte{frame}},
		{name: "not four", wrong: 4, strength: 0.1},
		{name: "not a strong one", wrong: 1, strength: 0.5},
		{name: "not among many weak ones", wrong: 1, weak: 12, strength: 0.1},
	} {
		t.Run(c.name, func(t *testing.T) {
			symbols := fec.AppendSymbols(nil, testkit.Must(l.Transmission(frame, lead, 0)))
			for i := range c.wrong {
				symbols[body+101*i] *= -c.strength
			}
			for i := range c.weak {
				symbols[body+1+i] *= 0.2
			}
			frames := l.NewDeframer(link.Options{Strict: true}).Push(symbols)
			testkit.Equal(t, dataOf(frames), c.want)
			for _, f := range frames {
				testkit.Equal(t, f.Corrections, c.wrong)
			}
		})
	}
}
