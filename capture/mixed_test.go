package capture_test

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// newerForms are those that loggers and stations' own tools write.
func newerForms() map[string]textForm {
	return map[string]textForm{
		"decimal offsets": {each(func(f []byte, at time.Time) string {
			f = testkit.Must(kiss.Encode(&kiss.Frame{Data: f}))
			return fmt.Sprintf("%s.000 UTC: [%d Bytes KISS Frame (without CRC)]\n%s%s\n\n", at.Format(time.DateTime), len(f),
				rows(f, 20, func(at int, row []byte) string { return fmt.Sprintf("%4d > % X \n", at+1, row) }), ascii(f))
		}), true},
		"text2pcap": {each(func(f []byte, _ time.Time) string {
			return rows(f, 16, func(at int, row []byte) string { return fmt.Sprintf("%04x  % x\n", at, row) })
		}), false},
		"station file": {each(func(f []byte, _ time.Time) string {
			return fmt.Sprintf(`{"decoder_name": "x", "pdu": %q}`+"\n", base64.StdEncoding.EncodeToString(f))
		}), false},
		"fenced JSON":  {"```json\n" + textForms()["API"].file + "```\n", true},
		"comment time": {lines("# %[2]s\n%[1]x", time.DateTime), true},
	}
}

func allForms() map[string]textForm {
	forms := textForms()
	maps.Copy(forms, newerForms())
	return forms
}

func TestFormsInAnyOrder(t *testing.T) {
	forms := allForms()
	names := slices.Sorted(maps.Keys(forms))
	chatter := []string{"", "\n", "Pass over the station, fine weather\n", "Sorry, the rotor stuck. More below:\n", "=== OrigamiSat-1 and others ===\n"}
	testkit.Check(t, func(t *rapid.T) {
		var file string
		var want []capture.Record
		var starts []int // of the lines of plain hex
		for _, name := range rapid.SliceOfN(rapid.SampledFrom(names), 1, 6).Draw(t, "forms") {
			file += rapid.SampledFrom(chatter).Draw(t, "chatter")
			text, timed := forms[name].file, forms[name].timed
			if !timed && rapid.Bool().Draw(t, "journal") && !strings.Contains(name, "time") {
				text = "Jun 30 02:42:06 station modem[417]: " + strings.ReplaceAll(strings.TrimSuffix(text, "\n"), "\n", "\nJun 30 02:42:06 station modem[417]: ") + "\n"
			} else if name == "hex" || name == "export" {
				starts = append(starts, len(file), len(want))
			}
			file, want = file+text, append(want, records(timed)...)
		}
		failures := 0
		if len(starts) > 0 && rapid.Bool().Draw(t, "damaged") {
			at := starts[0] + 30
			file, want, failures = file[:at]+rapid.SampledFrom([]string{"", "x", "?"}).Draw(t, "damage")+file[at+1:], slices.Delete(want, starts[1], starts[1]+1), 1
		}
		got, errs := read(t, []byte(file))
		if len(errs) != failures || !cmp.Equal(got, want) {
			t.Fatalf("%s\n%v\n%s", file, errs, cmp.Diff(want, got))
		}
	})
}

func TestNewerForms(t *testing.T) {
	for name, form := range newerForms() {
		t.Run(name, func(t *testing.T) { readsAs(t, []byte(form.file), records(form.timed)) })
	}
	readsAs(t, []byte("[0] UOSAT3-11>TLM:hi<0x00>\n"), []capture.Record{{Data: testkit.Hex(testkit.UoSATHeader + "686900")}})

	file := testkit.Random(testkit.Rand(1), 600)
	r := capture.NewReader(bytes.NewReader(file))
	r.Name = "pass.funcubebin"
	got, errs := drain(t, r)
	testkit.Equal(t, got, []capture.Record{{Data: file[:256]}, {Data: file[256:512]}})
	testkit.Equal(t, len(errs), 1)
}

func TestForeignFilesAreNamed(t *testing.T) {
	for start, want := range map[string]string{"PK\x03\x04\x14\x00": "zip", "\x89PNG\r\n\x1a\n": "PNG", "%PDF-1.7\n": "PDF", "7z\xbc\xaf\x27\x1c": "7"} {
		got, errs := read(t, append([]byte(start), make([]byte, 40)...))
		testkit.Equal(t, got, nil)
		testkit.Contains(t, errs[0], want)
	}
}

func TestTimesInNames(t *testing.T) {
	for _, name := range []string{"satnogs_123_2026-06-30T02-42-06.ogg", "gqrx_20260630_024206_436730000.wav", "SDRSharp_20260630_024206Z_436730000Hz_IQ.wav"} {
		testkit.Equal(t, capture.TimeInName(name), heard)
	}
}

func FuzzNewerForms(f *testing.F) {
	seeds := [][]byte{[]byte("Jun 30 02:42:06 pi direwolf[1]: [0] A>B,C*:(I cmd, n(s)=3, n(r)=2, p=0, pid=0xf0)hi<0x0d>\n")}
	for _, form := range newerForms() {
		seeds = append(seeds, []byte(form.file))
	}
	fuzz(f, "", seeds...)
}

func TestOddButSoundText(t *testing.T) {
	packet := testkit.Hex(testkit.UoSATHeader + "6869")
	row := fmt.Sprintf("% X", packet)
	for name, file := range map[string]string{
		"after a monitor header": "UOSAT3-11>TLM>UI,?,F0: C0 00 " + row + " C0\n",
		"container's log":        "modem-1  | 0000: " + row + "\n",
		"JSON with keywords":     "{\n\"a\": [\ntrue,\nnull\n],\n\"frame\": \"" + hex.EncodeToString(packet) + "\"\n}\n",
		"wide spacing":           "0000   " + strings.ReplaceAll(row[:23], " ", "  ") + "\n0008   " + strings.ReplaceAll(row[24:], " ", "  ") + "\n",
		"decimal from 0":         " 0 > " + row[:29] + "\n10 > " + row[30:] + "\n",
		"after a TNC's echo":     "KISS ON\r\n\xC0\x00" + string(packet) + "\xC0",
	} {
		t.Run(name, func(t *testing.T) { readsAs(t, []byte(file), []capture.Record{{Data: packet}}) })
	}
}

func TestADamagedRowCostsOnlyItsDump(t *testing.T) {
	good := colonRows(frames[0])
	for _, damaged := range []string{
		strings.Replace(colonRows(frames[2]), "0010: 00 00", "0010: 00 0x", 1), strings.Replace(colonRows(frames[2]), "0020", "0030", 1),
		strings.Replace(colonRows(frames[2]), "0010: 00 ", "0010: ", 1), colonRows(frames[2])[55:],
	} {
		got, errs := read(t, []byte(good+"\n"+damaged+"\n"+good))
		testkit.Equal(t, got, []capture.Record{{Data: frames[0]}, {Data: frames[0]}})
		testkit.Equal(t, len(errs), 1)
	}
}

// An idle pipe has sent all that it has. Its frame is given without waiting for the next.
func TestFramesComeWhenAPipeFallsIdle(t *testing.T) {
	for _, text := range []string{colonRows(frames[0]), "[0] UOSAT3-11>TLM:hi\n"} {
		r := capture.NewReader(io.MultiReader(strings.NewReader(text), iotest.ErrReader(os.ErrDeadlineExceeded)))
		record, err := r.Next()
		if err != nil {
			record = testkit.Must(r.Next())
		}
		testkit.Equal(t, len(record.Data) >= 18, true)
	}
}

func TestHexCanBeHadAsText(t *testing.T) {
	r := capture.NewReader(strings.NewReader("5A 00 0120\n"))
	r.KeepText = true
	testkit.Equal(t, testkit.Must(r.Next()).Data, testkit.Hex("5A000120"))
	testkit.Equal(t, string(r.AsText().Data), "5A 00 0120")
}

func TestLinuxCookedCapture(t *testing.T) {
	const header = "d4c3b2a1 0200 0400 00000000 00000000 ffff0000 71000000  01000000 00000000 23000000 23000000"
	packet := testkit.UoSATHeader + "6869"
	got, errs := read(t, testkit.Hex(header+"0000 0003 0000 0000000000000000 0002 00"+packet))
	testkit.Equal(t, errs, nil)
	testkit.Equal(t, bytes.HasSuffix(got[0].Data, testkit.Hex(packet)) && len(got[0].Data) <= 19, true)
}
