package detect_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/codectest/gen"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/uosat"
)

const beacon = "5A 00 0120 12 34 022A 0355 02FE 03 56 00 0032 0000 44 46 7E 07"

func ExampleDecode() {
	r, err := detect.Decode([]byte("MX\x06\x01\x9E\x61"))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(r.Message.Format(), r.Message.Type(), "or", r.Also[0].Type())
	// Output: painani GetInstantTelemetry or OrbitCount
}

func ExampleEncode() {
	var r detect.Result
	_ = json.Unmarshal([]byte(`{"satellite":"painani","type":"DisableBeacon","envelope":{"KISS":0},"message":{}}`), &r)
	frame, _ := detect.Encode(&r)
	fmt.Printf("%x\n", frame)
	// Output: 004d5806001770
}

func everyMessage() (all []satcodec.Message) {
	for _, format := range detect.Formats() {
		all = append(all, detect.Messages(format)...)
	}
	return all
}

func withFCS(b []byte) []byte { return binary.LittleEndian.AppendUint16(slices.Clone(b), ax25.FCS(b)) }

func withCRC(b []byte, from int) []byte {
	return binary.BigEndian.AppendUint32(slices.Clone(b), crc32.Checksum(b[from:], crc32.MakeTable(crc32.Castagnoli)))
}

// wrappings returns a frame with each choice of the layers that tools leave on it.
func wrappings(format satcodec.Format, bare []byte) [][]byte {
	all := [][]byte{bare}
	if format == aistech.Format {
		all = append(all, withCRC(bare, 4), withCRC(bare, 0))
	}
	for _, b := range all {
		all = append(all, append(testkit.Hex(testkit.UoSATHeader), b...))
	}
	for _, b := range all {
		all = append(all, withFCS(b))
	}
	for _, b := range all {
		all = append(all, append([]byte{0}, b...), testkit.Must(kiss.Encode(&kiss.Frame{Port: 2, Data: b})))
	}
	return all
}

// checkResult checks that a result gives its frame back, also by way of JSON.
func checkResult(t testkit.T, r *detect.Result, frame []byte) {
	t.Helper()
	testkit.Equal(t, testkit.Must(detect.Encode(r)), frame)
	line := testkit.Must(json.Marshal(r))
	var again detect.Result
	testkit.OK(t, json.Unmarshal(line, &again))
	testkit.Equal(t, testkit.Must(detect.Encode(&again)), frame)
	testkit.Equal(t, string(testkit.Must(json.Marshal(again))), string(line))
}

func TestEveryTypeInEveryEnvelope(t *testing.T) {
	for _, m := range everyMessage() {
		for _, frame := range wrappings(m.Format(), testkit.Must(m.AppendBinary(nil))) {
			r, err := detect.Decode(frame)
			testkit.OK(t, err)
			if !slices.ContainsFunc(append(r.Also, r.Message), func(got satcodec.Message) bool { return got.Type() == m.Type() && lossless.Equal(got, m) }) {
				t.Fatalf("%s %s came out of %x as %s", m.Format(), m.Type(), frame, testkit.Must(json.Marshal(r)))
			}
			checkResult(t, r, frame)
		}
	}
}

func TestLaws(t *testing.T) {
	for _, format := range detect.Formats() {
		testkit.Check(t, func(t *rapid.T) {
			bare := gen.Frame(format).Draw(t, "frame")
			d := detect.Decoder{Format: format}
			want := testkit.Must(d.Decode(bare))
			frame := rapid.SampledFrom(wrappings(format, bare)).Draw(t, "envelope")
			r, err := d.Decode(frame)
			testkit.OK(t, err)
			testkit.Equal(t, string(lossless.Append(nil, r.Message)), string(lossless.Append(nil, want.Message)))
			checkResult(t, r, frame)
		})
	}
}

func TestErrorsNameTheLikeliestSatellite(t *testing.T) {
	damaged := func(b []byte, at int) []byte {
		b[at] ^= 4
		return b
	}
	eps := testkit.Must(aistech.Encode(aistech.NewFrame(new(aistech.EPS))))
	for _, c := range []struct {
		frame []byte
		kind  satcodec.Kind
		want  string
	}{
		{damaged(slices.Clone(eps), 50), satcodec.ErrChecksum, "aistech: PEC at offset 159"},
		{eps[:100], satcodec.ErrLength, "aistech: Packet at offset 15"},
		{damaged(testkit.Hex(testkit.UoSATSample), 20), satcodec.ErrChecksum, "uosat: CRC at offset 146"},
		{damaged(testkit.Hex(testkit.UoSATHeader+testkit.UoSATSample), 21), satcodec.ErrChecksum, "uosat: CRC at offset 162"},
		{testkit.Hex("4d5806001771"), satcodec.ErrChecksum, "painani: CRC"},
		{append([]byte{0x80}, make([]byte, 255)...), satcodec.ErrUnknown, "satellite ID 2"},
		{testkit.Hex(beacon + "00"), satcodec.ErrLength, "origami"},
		{testkit.Must(ax25.Encode(testkit.Must(ax25.ParseMonitor("N0CALL>CQ:hello")))), satcodec.ErrUnknown, "5 bytes in an AX.25 frame from N0CALL"},
		{make([]byte, 23), satcodec.ErrUnknown, "23 bytes"},
		{nil, satcodec.ErrUnknown, "0 bytes"},
	} {
		testkit.Fails(t, testkit.Err(detect.Decode(c.frame)), c.kind, c.want)
	}
	testkit.Fails(t, testkit.Err(detect.Decoder{Format: uosat.Format}.Decode(eps)), satcodec.ErrLength, "uosat")
	testkit.Fails(t, testkit.Err(detect.Decoder{Format: "sputnik"}.Decode(eps)), satcodec.ErrUnknown, "aistech eseo origami painani uosat")
	testkit.Equal(t, detect.Messages("sputnik"), nil)

	r := testkit.Must(detect.Decoder{AllowDamaged: true}.Decode(damaged(eps, 50)))
	testkit.Contains(t, string(testkit.Must(json.Marshal(r))), `"damaged":true`)
	checkResult(t, r, eps)
}

func TestBarePacketsNeedMoreThanTheirCRC(t *testing.T) {
	set := uosat.Item{Type: uosat.SetChannel}
	for _, items := range [][]uosat.Item{{set, {}}, {set, {}, {Type: 3}}, {{Type: uosat.SetChannel, Value: 73}, {}, {}}} {
		p := &uosat.Packet{Timestamp: 1e9 + 1, Items: items}
		testkit.Fails(t, testkit.Err(detect.Decode(testkit.Must(uosat.Encode(p)))), satcodec.ErrUnknown)
		testkit.Must(detect.Decoder{Format: uosat.Format}.Decode(testkit.Must(uosat.Encode(p))))
		testkit.Must(detect.Decode(testkit.Must(uosat.EncodeAX25(p))))
	}
}

func TestReplyTo(t *testing.T) {
	d := detect.Decoder{ReplyTo: painani.GetOrbit{}}
	for m, want := range map[satcodec.Message]string{
		&painani.Orbit{Form: painani.Padded}: "Orbit", &painani.Orbit{Form: painani.Overstated}: "Orbit",
		&painani.OrbitCount{Count: 8}: "OrbitCount", new(painani.ImagePacket): "ImagePacket",
	} {
		frame := testkit.Must(m.AppendBinary(nil))
		r := testkit.Must(d.Decode(frame))
		testkit.Equal(t, r.Message.Type(), want)
		checkResult(t, r, frame)
	}
}

// With -v, this prints the rates that docs/detection.md gives.
func TestRandomBytes(t *testing.T) {
	random := testkit.Rand(1)
	detections := func(tries int, size func() int) map[satcodec.Format]int {
		found := map[satcodec.Format]int{}
		for range tries {
			if r, err := detect.Decode(testkit.Random(random, size())); err == nil {
				found[r.Message.Format()]++
			}
		}
		t.Log(tries, "tries:", found)
		return found
	}
	found := detections(1e6, func() int { return 1 + random.IntN(300) })
	testkit.Equal(t, found[aistech.Format]+found[painani.Format]+found[uosat.Format], 0)
	// Eight bits of satellite ID; and 12 of 256 mode bytes with two counts of 10 bits.
	testkit.Near(t, float64(detections(1e5, func() int { return eseo.FrameSize })[eseo.Format]), 1e5/256, 60)
	testkit.Near(t, float64(detections(2e5, func() int { return 23 })[origami.Format]), 2e5*12/256/64/64, 6)
}

// The lines were written by the first release, and must open in every later one.
func TestStoredJSONKeepsOpening(t *testing.T) {
	types := map[string]bool{}
	for _, line := range bytes.Split(bytes.TrimSpace(testkit.Must(os.ReadFile("testdata/stored-v1.jsonl"))), []byte("\n")) {
		var r detect.Result
		var source struct{ Hex, CW string }
		testkit.OK(t, json.Unmarshal(line, &r))
		testkit.OK(t, json.Unmarshal(line, &source))
		if source.CW != "" {
			testkit.Equal(t, testkit.Must(origami.EncodeText(r.Message.(*origami.Beacon))), source.CW)
			testkit.Contains(t, string(testkit.Must(json.Marshal(r))), source.CW)
		} else {
			testkit.Equal(t, testkit.Must(detect.Encode(&r)), testkit.Hex(source.Hex))
		}
		types[string(r.Message.Format())+r.Message.Type()] = true
	}
	testkit.Equal(t, len(types), 33)
}

func TestBadJSON(t *testing.T) {
	const start = `{"satellite":"painani","type":"GetSmallImage",`
	for line, want := range map[string]string{
		`{"satellite"`:                                 "JSON at offset 12",
		`{"error":"x","hex":"00"}`:                     "did not decode",
		`{"satellite":"x"}`:                            "one of [aistech",
		start + `"hex":"00"}`:                          "message: bad syntax: found none",
		start + `"message":{"Image":256}}`:             "Image: out of range: found 256, want 0 to 255",
		start + `"message":{"Imgae":1}}`:               `the key "Imgae"`,
		start + `"message":{},"also":[{}]}`:            "found none",
		start + `"message":{},"envelope":[]}`:          "envelope",
		`{"satellite":"eseo","type":"x","message":{}}`: "one of Fitter",
	} {
		err := new(detect.Result).UnmarshalJSON([]byte(line))
		testkit.MustRefuse(t, err)
		testkit.Contains(t, err.Error(), want)
	}
	for _, envelope := range []string{`{"KISS":1}`, `{"Delimited":true}`, `{"AX25":{"Type":1}}`, `{"CRC":2}`, `{"AX25":{"Source":{"SSID":16}}}`} {
		var r detect.Result
		testkit.OK(t, json.Unmarshal([]byte(start+`"message":{},"envelope":`+envelope+"}"), &r))
		testkit.Fails(t, testkit.Err(detect.Encode(&r)), satcodec.ErrRange)
	}
	testkit.Fails(t, testkit.Err(detect.Result{}.MarshalJSON()), satcodec.ErrRange, "nil")
}

func TestJSONHasWhatTheCallerAdded(t *testing.T) {
	r := testkit.Must(detect.Decode(testkit.Hex("66" + beacon[2:])))
	r.Received, r.Link, r.Corrections = time.Unix(1e9, 5e8), "ao40", 3
	testkit.Contains(t, string(testkit.Must(json.Marshal(r))),
		`{"satellite":"origami","type":"Beacon","received":"2001-09-09T01:46:40.5Z","hex":"660001`, `"link":"ao40","corrections":3`,
		`{"name":"Mode","raw":6,"value":6,"text":"saving"}`, `{"name":"Bus3V3","raw":766,"value":3.302226,"unit":"V","stale":true}`)
	checkResult(t, r, testkit.Hex("66"+beacon[2:]))
}

func TestIsCW(t *testing.T) {
	joined := strings.ReplaceAll(beacon, " ", "")
	for text, want := range map[string]bool{
		beacon: true, "de JS1YAX ORIGAMI 5A 0": true, "JS1YAX ORIGAMI\n" + joined: true, "JS1YAX ORIGAMI\n": true, beacon[:30] + "\n" + beacon[30:]: true,
		joined: false, "# JS1YAX ORIGAMI\n4d5806001770\n": false, "4d5806001770\n" + beacon: false, "CQ CQ 73": false,
	} {
		if detect.IsCW([]byte(text)) != want {
			t.Errorf("IsCW(%q) is not %v", text, want)
		}
	}
}

func TestReceivedFrames(t *testing.T) {
	for name, want := range map[string]satcodec.Format{
		"frames/aistechsat2": aistech.Format, "symbols/ax100/lume1": aistech.Format, "frames/uosat3": uosat.Format,
		"symbols/ax100/ty_2": "", "symbols/ax100/aistechsat3": "", "symbols/ax100/suomi_100": "", "symbols/ao40/ao73": "", "symbols/g3ruh/us04": "",
	} {
		for _, frame := range testkit.Frames(t, name+".hex") {
			r, err := detect.Decode(frame)
			if want == "" {
				testkit.MustRefuse(t, err)
				continue
			}
			testkit.OK(t, err)
			testkit.Equal(t, r.Message.Format(), want)
			checkResult(t, r, frame)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for i, m := range everyMessage() {
		all := wrappings(m.Format(), testkit.Must(m.AppendBinary(nil)))
		f.Add(all[i%len(all)])
	}
	f.Fuzz(func(t *testing.T, frame []byte) {
		r, err := detect.Decoder{AllowDamaged: true}.Decode(frame)
		if testkit.Refused(t, err) {
			return
		}
		if r.Message.Format() == aistech.Format { // a zero in its checksums has two spellings
			respelt := testkit.Must(detect.Encode(r))
			testkit.Equal(t, len(respelt), len(frame))
			frame = respelt
		}
		checkResult(t, r, frame)
	})
}

func FuzzUnmarshalJSON(f *testing.F) {
	for _, m := range everyMessage() {
		f.Add(testkit.Must((&detect.Result{Message: m}).AppendJSON(nil, nil)))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		var r detect.Result
		if testkit.Refused(t, r.UnmarshalJSON(line)) {
			return
		}
		if frame, err := detect.Encode(&r); !testkit.Refused(t, err) {
			checkResult(t, &r, frame)
		}
	})
}
