package cli

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
)

func TestTable(t *testing.T) {
	testkit.Equal(t, must(t, "2026-06-30 02:42:06|"+hexLines(eps(8291)), "decode -field battery,P_EPS_TEMP_0"),
		"stdin:1: aistech EPS, on board 2001-09-09 01:46:40 UTC, received 2026-06-30 02:42:06 UTC\n  Temperature[0]     -3 °C\n  Battery         8.291 V\n")
	testkit.Contains(t, must(t, "4d5806019e61", "decode"), "painani GetInstantTelemetry, or OrbitCount: Count 1")
	testkit.Contains(t, must(t, "4d5806019e61", "decode -reply-to 5"), "painani OrbitCount\n  Count  1")
	testkit.Contains(t, must(t, hexLines(eseo.NewFrame(3)), "decode"), " sample 5\n", "- (raw 0)")
	damaged := strings.Replace(hexLines(eps(0x2063)), "2063", "2064", 1)
	testkit.Contains(t, must(t, damaged, "decode -damaged"), "DAMAGED", "8.292 V")
	testkit.Contains(t, must(t, damaged, "decode -damaged -format csv"), "8.292,V,(damaged)")
}

// firstOfEachType has realistic frames of every type and variant.
func firstOfEachType(format satcodec.Format) (frames []string) {
	for v := range testkit.Must(codectest.Suite{Format: format}.Vectors()) {
		if v.Case != codectest.Realistic {
			break
		} else if !strings.Contains(v.Variant, "marked as") && !strings.Contains(v.Variant, "undefined") {
			frames = append(frames, fmt.Sprintf("%x\n", v.Data))
		}
	}
	return frames
}

func TestEveryTypeIsDetectedAndComesBack(t *testing.T) {
	for _, format := range detect.Formats() {
		frames := firstOfEachType(format)
		lines := strings.Join(frames, "")
		decoded := must(t, lines, "decode -format json")
		testkit.Equal(t, strings.Count(decoded, `{"satellite":"`+string(format)+`"`), len(frames))
		testkit.Equal(t, must(t, decoded, "encode"), lines)
		testkit.Equal(t, must(t, decoded, "decode -format json"), decoded)
		for _, form := range []string{"kiss", "pcap", "satnogs"} {
			testkit.Equal(t, must(t, must(t, lines, "frames -to "+form), "frames"), lines)
		}
		for _, frame := range frames {
			// Alone in a file: raw, as a dump, and as spaced hex.
			for _, saved := range []string{string(testkit.Hex(frame)), fmt.Sprintf("% x\n", testkit.Hex(frame)), dumpOf(testkit.Hex(frame))} {
				testkit.Equal(t, must(t, saved, "frames"), frame)
			}
		}
	}
}

func dumpOf(frame []byte) (rows string) {
	for at := 0; at < len(frame); at += 16 {
		rows += fmt.Sprintf("%04x: % x\n", at, frame[at:min(at+16, len(frame))])
	}
	return rows
}

func TestADumpIsNotTakenForABeacon(t *testing.T) {
	frame := append(make([]byte, 30), testkit.Hex("5a 00 12 34")...)
	frame = append(frame, make([]byte, 60)...)
	testkit.Equal(t, must(t, "Some log\n"+dumpOf(frame), "frames"), fmt.Sprintf("%x\n", frame))
}

func TestEditedJSON(t *testing.T) {
	line := must(t, hexLines(eps(8291)), "decode -format json")
	edit := func(value string) string { return strings.Replace(line, `"Battery":8291`, `"Battery":`+value, 1) }
	pretty := strings.NewReplacer(`,"`, ",\r\n  \"", `:{`, ": {\r\n").Replace(edit("7000"))
	testkit.Equal(t, must(t, "\uFEFF"+edit("7000")+pretty, "encode"), hexLines(eps(7000), eps(7000)))
	testkit.Equal(t, must(t, "[\n  "+strings.TrimSpace(line)+", "+pretty+"]\n", "encode"), hexLines(eps(8291), eps(7000)))
	o := call(edit("70000")+line[:200]+"\n"+line, "encode")
	testkit.Equal(t, [2]any{o.code, o.out}, [2]any{exitFailed, hexLines(eps(8291))})
	testkit.Contains(t, o.err, "stdin:1: json: Beacon.EPS.Battery: out of range: found 70000, want 0 to 65535", "stdin:2: ")
}

func TestCW(t *testing.T) {
	log := "2019-01-20 12:00 CQ\r\n" + strings.ToLower(beacon[:40]) + "\r\n" + beacon[40:] + " 73\r\n\r\n" + beacon[:35] + "\r\nQRT\r\n"
	o := call(log, "decode")
	testkit.Contains(t, o.out, "stdin:2: origami Beacon", "7.67844 V")
	testkit.Contains(t, o.err, "stdin:5: origami: Battery1: wrong length", "1 frame decoded, 1 failed")
	partial := must(t, log, "decode -partial -format json")
	testkit.Equal(t, must(t, partial, "encode -cw"), beacon+"\nJS1YAX ORIGAMI 5A 00 0120 12 34 ???? ???? ???? ?? ?? ?? ???? ???? ?? ?? ?? ??\n")
	testkit.Equal(t, must(t, partial, "decode -partial -format json"), partial)
	testkit.Equal(t, must(t, beacon, "frames"), fmt.Sprintf("%x\n", testkit.Hex(beacon[15:])))
	testkit.Contains(t, call(hexLines(eps(1))+beacon+"\n"+hexLines(eps(2)), "decode").err, "3 frames decoded, 0 failed")
	testkit.Contains(t, call(beacon, "decode -sat eseo").err, "a CW beacon")
	testkit.Contains(t, call(must(t, hexLines(eps(1)), "decode -format json"), "encode -cw").err, "found a frame of aistech, want one that is sent in Morse code")
	testkit.Contains(t, must(t, "66"+beacon[17:], "decode -format csv"), "Bus3V3,766,3.302226,V,(stale)")
}

func TestCSV(t *testing.T) {
	export := "2026-06-30 02:42:06|" + hexLines(eps(8291)) + "2026-06-30 02:42:07|" + hexLines(eps(8291)) +
		"2026-06-30 02:42:08|" + hexLines(aistech.NewFrame(new(aistech.TTC))) + "2026-06-30 02:42:36|" + hexLines(eps(8300))
	testkit.Equal(t, must(t, export, "decode -format csv -unique -field Temperature[0]"), "time,satellite,type,name,raw,value,unit,text\n"+
		"2026-06-30T02:42:06Z,aistech,EPS,Temperature[0],-3,-3,°C,\n2026-06-30T02:42:36Z,aistech,EPS,Temperature[0],-3,-3,°C,\n")
	o := call(export, "decode -format csv -wide -unique -type eps -field Battery")
	testkit.Equal(t, o.out, "time,satellite,type,Battery,remarks\n2026-06-30T02:42:06Z,aistech,EPS,8.291,\n2026-06-30T02:42:36Z,aistech,EPS,8.3,\n")
	testkit.Contains(t, o.err, "2 frames decoded, 0 failed, 1 duplicate dropped, 1 not selected")
	testkit.Contains(t, call(export, "decode -wide").err, "stdin:3: -wide: unknown: found aistech TTC", "-type")

	// The first frame's empty sample must not cost the others their columns.
	var gap painani.Navigation
	gap.Samples[3].SetEmpty()
	rows := testkit.Must(csv.NewReader(strings.NewReader(must(t, hexLines(&gap, new(painani.Navigation)), "decode -wide -field GyroZ"))).ReadAll())
	testkit.Equal(t, [3]string{rows[0][6], rows[1][6], rows[2][6]}, [3]string{"GyroZ#4", "", "0"})

	name := hexLines(&painani.Name{Name: satcodec.Text(painani.SatelliteName)})
	testkit.Contains(t, call("2026-01-01 00:00:00|"+name+"2026-01-01 00:00:02|"+name+"2026-01-01 00:02:00|"+name, "decode -unique").err, "2 frames decoded")
}

func TestTextFromTheAirStaysText(t *testing.T) {
	for _, text := range []string{"=1+1", " +A1", "-2+3", "@SUM(A1)", "\t=1", "a;=1", "\x1b[2J\r\n\"x\",\xff\u009b"} {
		f := eseo.NewFrame(1)
		f.Payload = &eseo.Fitter{Message: satcodec.Text(text)}
		for _, options := range []string{"", "-format json", "-format csv", "-wide"} {
			out := must(t, hexLines(f), "decode -field Message "+options)
			testkit.Lacks(t, out, "\x1b", "\r", "\t", "\u009b")
			if options == "-format csv" || options == "-wide" {
				for _, cell := range testkit.Must(csv.NewReader(strings.NewReader(out)).ReadAll())[1] {
					testkit.Lacks(t, cell, ";")
					if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
						t.Errorf("a spreadsheet would take %q as a formula", cell)
					}
				}
			}
		}
	}
}

func TestPictures(t *testing.T) {
	var a painani.ImageAssembler
	testkit.OK(t, a.Add(&painani.ImagePacket{Index: 1}))
	bmp := testkit.Must(a.BMP())
	bmp[len(bmp)-1] = 200 // the top right pixel
	var lines, stream string
	for i, packet := range testkit.Must(painani.SplitImage(bmp)) {
		if i%10 != 5 {
			lines, stream = lines+hexLines(packet), stream+"MX\x87noise"+string(testkit.Must(packet.MarshalBinary()))
		}
	}
	dir := filepath.Join(t.TempDir(), "pictures")
	o := call("4d5806001770", "decode -type Name -images", dir, file(t, "a b.hex", lines), file(t, "a b.bin", stream), "-")
	testkit.Contains(t, o.err, " 0 failed", "a_b.png from 2566 of 2851 packets (90%)", "a_b-2.png from 2566 of", "stdin: no image packets")
	picture := testkit.Must(png.Decode(bytes.NewReader(testkit.Must(os.ReadFile(filepath.Join(dir, "a_b-2.png"))))))
	red, _, _, _ := picture.At(751, 0).RGBA()
	testkit.Equal(t, red>>8, 200)
	testkit.Contains(t, call(hexLines(painani.ImagePacket{Index: 1}), "decode -reply-to 9 -images", dir).err, "want packet 0")
}

func TestLinks(t *testing.T) {
	sample := fmt.Sprintf("%x\n", testkit.Hex(testkit.UoSATSample))
	headed := fmt.Sprintf("%x", testkit.Hex(testkit.UoSATHeader)) + sample
	for _, c := range [][3]string{{"ax100", hexLines(eps(1))}, {"ao40", hexLines(eseo.NewFrame(2))}, {"g3ruh", sample, headed}, {"hdlc", "00" + headed, headed}} {
		if c[2] == "" {
			c[2] = c[1]
		}
		for _, kind := range []string{"float32", "int8", "bits", "packed"} {
			options := " -link " + c[0] + " -symbols " + kind
			symbols := must(t, must(t, c[1]+c[1], "decode -format json"), "encode"+options)
			testkit.Equal(t, must(t, symbols, "frames"+options), c[2]+c[2])
			testkit.Equal(t, strings.Count(must(t, symbols, "decode -format json"+options), `"corrections":0,`), 2)
			o := call(symbols[:len(symbols)*7/8], "decode"+options)
			testkit.Contains(t, o.out+o.err, "frame 1 at symbol ", "0 corrections", "the end of the stream", "1 frame decoded, 1 failed")
		}
	}
	testkit.Contains(t, call(must(t, hexLines(eps(1)), "decode -format json"), "encode -link ao40").err, "found 167 bytes, want 256")
}

func TestReceivedFrames(t *testing.T) {
	for _, name := range []string{"frames/aistechsat2.hex", "frames/uosat3.hex", "symbols/ax100/lume1.hex"} {
		path := testkit.Capture(t, name)
		testkit.Equal(t, must(t, must(t, "", "decode -format json", path), "encode"), string(testkit.Must(os.ReadFile(path))))
	}
	want := must(t, "", "frames", testkit.Capture(t, "frames/aistechsat2.hex"))
	for _, path := range testkit.Must(filepath.Glob(testkit.Capture(t, "files/aistechsat2.*"))) {
		testkit.Equal(t, must(t, must(t, "", "decode -format json", path), "encode"), want)
	}
	testkit.Contains(t, call("", "decode", testkit.Capture(t, "files")).err, "40 frames decoded, 0 failed")
}
