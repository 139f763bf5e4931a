package inspect_test

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/inspect"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleFrame() {
	packet, _ := hex.DecodeString("82f39d0170696e67a7fa26e5")
	layers := inspect.Frame(packet)
	fmt.Println(layers.Summary(), layers.Proven())
	// Output: CSP v1 from node 1 port 29 to node 15 port 14 true
}

func TestLayers(t *testing.T) {
	rdp := testkit.Must(csp.Encode(&csp.Packet{Header: csp.Header{Source: 1, Flags: csp.RDP | csp.CRC}, Data: testkit.Hex("6869 0c 0102 0304")}))
	fragment := testkit.Must(csp.Encode(&csp.Packet{Header: csp.Header{Flags: csp.Fragment | csp.CRC}, Data: testkit.Hex("6869 00000064 000003e8")}))
	second := testkit.Must(csp.Codec{Version: csp.V2}.Append(nil, &csp.Packet{Header: csp.Header{Source: 1000, Destination: 9000, Flags: csp.CRC}, Data: []byte("ping")}))
	checked := testkit.Hex(testkit.UoSATHeader + "6869")
	checked = binary.LittleEndian.AppendUint16(checked, ax25.FCS(checked))
	beacon := testkit.Must(aistech.Encode(aistech.NewFrame(new(aistech.EPS))))
	for _, c := range []struct {
		frame  []byte
		proven bool
		want   []string
	}{
		{testkit.Hex("c0 00" + testkit.UoSATHeader + "1b5b324a c0"), true, []string{"KISS", "AX.25: proven", "UOSAT3-11", "TLM", `\x1b[2J`}},
		{testkit.Hex("00" + testkit.UoSATHeader + "6869"), true, []string{"KISS", "UOSAT3-11"}},
		{checked, true, []string{"FCS", "text hi "}},
		{testkit.Hex("82f39d0170696e678ac61a7a"), true, []string{"CRC covers header and data", "destination port 14"}},
		{testkit.Hex("82f39d0070696e67"), false, []string{"CSP v1", "source 1 ", "ping"}},
		{rdp, true, []string{"RDP", "ACK|SYN", "258", "772"}},
		{fragment, true, []string{"100", "1000"}},
		{second, true, []string{"CSP v2", "source 1000", "destination 9000"}},
		{testkit.Hex("1801c01600062f11010000ab62"), true, []string{"Space packet", "PUS", "17", "22"}},
		{beacon, true, []string{"CSP v1", "Space packet", "PUS", "25"}},
		{[]byte{1}, false, []string{"Data", "01"}},
	} {
		layers := inspect.Frame(c.frame)
		testkit.Contains(t, strings.Join(strings.Fields(layers.String()), " ")+" ", c.want...)
		if layers.Proven() != c.proven {
			t.Fatalf("Proven is %v, want %v, for:\n%v", layers.Proven(), c.proven, layers)
		}
		if len(c.frame) == 1 {
			testkit.Equal(t, layers.Summary(), "")
		} else if layers.Summary() == "" {
			t.Fatalf("no summary for:\n%v", layers)
		}
	}
}

// libcsp's KISS interface adds a CRC of its own, after any that the flags ask for.
func TestCSPOverKISS(t *testing.T) {
	const synOptions = "00000004" + "00002710" + "000003e8" + "00000001" + "000000fa" + "00000002"
	const second = "2: the packet's, and then that of libcsp's KISS interface"
	version2 := csp.Codec{Version: csp.V2, Coverage: csp.CoverHeaderAndData, KISS: true}
	ping := &csp.Packet{Header: csp.Header{Source: 1000, Destination: 9000, Flags: csp.CRC}, Data: []byte("ping")}
	for name, c := range map[string]struct{ frame, crcs, rdp, hmac, data string }{
		"an RDP SYN": {
			frame: "c000 82a2b903" + synOptions + "08d18c0000 646a4710 4d9d69d3 c0",
			crcs:  second, rdp: "SYN, sequence 53644, acknowledgement 0", data: synOptions,
		},
		"no flag":      {frame: "82f39d00 70696e67 a7fa26e5", data: "70696e67"},
		"the CRC flag": {frame: "82f39d01 70696e67 a7fa26e5 8e06253d", crcs: second, data: "70696e67"},
		"an HMAC":      {frame: "82f39d09 70696e67 c2b81178 cb4b4ccc 8b303aca", crcs: second, hmac: "c2b81178", data: "70696e67"},
		"version 2":    {frame: hex.EncodeToString(testkit.Must(version2.Append(nil, ping))), crcs: second, data: "70696e67"},

		"data that ends in its own CRC": {frame: "82f39d00 70696e67a7fa26e5 8e06253d", data: "70696e67a7fa26e5"},
		"four bytes of zeros":           {frame: "82f39d01 00000000 48674bc7", data: "00000000"},
	} {
		t.Run(name, func(t *testing.T) {
			layers := inspect.Frame(testkit.Hex(c.frame))
			packet, data := layers[len(layers)-2], layers[len(layers)-1]
			testkit.Contains(t, packet.Evidence, "its CRC over")
			testkit.Equal(t, packet.Field("RDP"), c.rdp)
			testkit.Equal(t, packet.Field("HMAC"), c.hmac)
			testkit.Equal(t, data.Field("hex"), c.data)
			testkit.Equal(t, packet.Field("CRCs"), c.crcs)
		})
	}
}

func TestRandomBytesAreSeldomProven(t *testing.T) {
	random, proven := testkit.Rand(1), 0
	for range 100_000 {
		if inspect.Frame(testkit.Random(random, random.IntN(300))).Proven() {
			proven++
		}
	}
	t.Log(proven, "of 100,000 are proven")
	testkit.AtMost(t, proven, 10)
}

// The addresses are worked out here from the bits, apart from the packages that inspect uses.
func TestReceivedFrames(t *testing.T) {
	for _, name := range []string{"1kuns", "aistechsat3", "lume1", "suomi_100", "ty_2"} {
		for _, frame := range testkit.Frames(t, "audio/"+name+".hex") {
			word, layer := binary.BigEndian.Uint32(frame), inspect.Frame(frame)[0]
			got := []string{layer.Name, layer.Field("source"), layer.Field("destination"), layer.Field("destination port"), layer.Field("source port")}
			testkit.Equal(t, strings.Join(got, " "), fmt.Sprint("CSP v1 ", word>>25&31, word>>20&31, word>>14&63, word>>8&63))
		}
	}
	if layers := inspect.Frame(testkit.Frames(t, "audio/ao73.hex")[0]); layers.Proven() {
		t.Fatalf("FUNcube has no addresses, but a layer is proven:\n%v", layers)
	}
	testkit.Equal(t, inspect.Frame(testkit.Frames(t, "audio/quetzal1.hex")[0])[0].Name, "AX.25")
	for name, source := range map[string]string{
		"irazu": "TI0IRA", "picsat_9k6": "PICSAT-2", "tigrisat": "HNATIG", "us04": "KD8CJT", "se01": "ON01SE", "gr01": "SZ7DUT",
		"swiatowid-ax25": "SR6SAT-6", "tanusha3_pm": "RS8S",
	} {
		for _, frame := range testkit.Frames(t, "audio/"+name+".hex") {
			testkit.Equal(t, inspect.Frame(frame)[0].Field("source"), source)
		}
	}
}

// FuzzFrame checks that the data is a part of the frame, and that all is safe to print.
func FuzzFrame(f *testing.F) {
	f.Add(testkit.Hex(testkit.UoSATHeader + "82f39d0170696e67a7fa26e5"))
	f.Add(testkit.Hex("1801c01600062f11010000ab62"))
	f.Fuzz(func(t *testing.T, frame []byte) {
		layers := inspect.Frame(frame)
		text := layers.String() + layers.Summary()
		if strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Fatalf("a control character in %q", text)
		}
		if len(layers) > 0 && layers[0].Name != "KISS" {
			testkit.Contains(t, hex.EncodeToString(frame), layers[len(layers)-1].Field("hex"))
		}
	})
}

func ExampleSender() {
	frame, _ := hex.DecodeString("82f39d0170696e67a7fa26e5")
	fmt.Println(inspect.Sender(frame))
	// Output: CSP node 1 true
}
