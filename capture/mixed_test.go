package capture_test

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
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

// A part is three frames in one form, as a stretch of a longer file.
type part struct {
	text  string
	want  []capture.Record
	spots []spot
}

// A spot is a character of a frame's data, in a part's text.
type spot struct{ at, frame int }

// spotsIn finds bytes that only one frame has: in a first row, and in a later one.
func spotsIn(text string) (spots []spot) {
	for _, mark := range []struct {
		pattern string
		frame   int
	}{{`(?i)9d|gvOd`, 0}, {`(?i)4a|Sv8`, 0}, {`(?i)2a|YWJj`, 1}, {`(?i)a8|qAAA`, 2}} {
		if found := regexp.MustCompile(mark.pattern).FindStringIndex(text); found != nil {
			spots = append(spots, spot{found[1] - 1, mark.frame})
		}
	}
	return spots
}

// monitorPart has no spots in its data, since any text is a frame's. They are in its headers.
func monitorPart(channel string) (p part) {
	for i, info := range []string{"\x01\x02\x03\x04 one", "0000: 11 \x00\x00\x00\x00", "\x0d\x0a\x0d\x0a3"} {
		p.text += channel + "UOSAT3-11>"
		p.spots = append(p.spots, spot{len(p.text) - 1, i})
		p.text += "TLM:" + regexp.MustCompile(`[\x00-\x1f]`).ReplaceAllStringFunc(info, func(c string) string { return fmt.Sprintf("<0x%02x>", c) }) + "\n"
		p.want = append(p.want, capture.Record{Data: append(testkit.Hex(testkit.UoSATHeader), info...)})
	}
	return p
}

// behind puts a logger's prefix on every line.
func (p part) behind(prefix string) part {
	p.spots = slices.Clone(p.spots)
	for i, s := range p.spots {
		p.spots[i].at += len(prefix) * (1 + strings.Count(p.text[:s.at], "\n"))
	}
	p.text = prefix + strings.ReplaceAll(strings.TrimSuffix(p.text, "\n"), "\n", "\n"+prefix) + "\n"
	return p
}

func (p part) damaged(s spot, with string) part {
	return part{text: p.text[:s.at] + with + p.text[s.at+1:], want: slices.Delete(slices.Clone(p.want), s.frame, s.frame+1)}
}

func allParts() map[string]part {
	parts := map[string]part{"monitor": monitorPart(""), "monitor with a channel": monitorPart("[0.3] ")}
	for name, form := range allForms() {
		parts[name] = part{form.file, records(form.timed), spotsIn(form.file)}
	}
	for name, p := range maps.Clone(parts) {
		if p.want[0].Time.IsZero() && !strings.Contains(name, "time") {
			parts[name+", in a journal"] = p.behind("Jun 30 02:42:06 station modem[417]: ")
		}
	}
	return parts
}

// damages returns what may stand in a character's place. In a list such as {0x9, 0xf3} a lost
// digit leaves a sound byte.
func (p part) damages() []string {
	if strings.Contains(p.text, "{0x") {
		return []string{"?", "~"}
	}
	return []string{"", "?", "~"}
}

func expectFrames(t testkit.T, file string, want []capture.Record, failures int) {
	t.Helper()
	got, errs := read(t, []byte(file))
	if len(errs) != failures || !cmp.Equal(got, want) {
		t.Fatalf("%s\n%v\n%s", file, errs, cmp.Diff(want, got))
	}
}

func TestOneDamagedLineInEachForm(t *testing.T) {
	for name, p := range allParts() {
		t.Run(name, func(t *testing.T) {
			testkit.AtLeast(t, len(p.spots), 3)
			for _, s := range p.spots {
				for _, with := range p.damages() {
					damaged := p.damaged(s, with)
					expectFrames(t, damaged.text, damaged.want, 1)
				}
			}
		})
	}
}

func TestFormsInAnyOrder(t *testing.T) {
	parts := allParts()
	names := slices.Sorted(maps.Keys(parts))
	chatter := []string{"", "\n", "Pass over the station, fine weather\n", "Sorry, the rotor stuck. More below:\n", "=== OrigamiSat-1 and others ===\n"}
	testkit.Check(t, func(t *rapid.T) {
		var file string
		var want []capture.Record
		failures := 0
		for _, name := range rapid.SliceOfN(rapid.SampledFrom(names), 1, 6).Draw(t, "forms") {
			p := parts[name]
			if failures == 0 && rapid.IntRange(0, 3).Draw(t, "health") == 3 {
				p = p.damaged(rapid.SampledFrom(p.spots).Draw(t, "spot"), rapid.SampledFrom(p.damages()).Draw(t, "damage"))
				failures++
			}
			file += rapid.SampledFrom(chatter).Draw(t, "chatter") + p.text
			want = append(want, p.want...)
		}
		expectFrames(t, file, want, failures)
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
	for start, want := range map[string]string{
		"PK\x03\x04\x14\x00": "zip", "\x89PNG\r\n\x1a\n": "PNG", "%PDF-1.7\n": "PDF", "7z\xbc\xaf\x27\x1c": "7",
		"FORM\x00\x01\xe3\x08AIFF": "AIFF", "\x1a\x45\xdf\xa3": "WebM", ".snd": "its sound as WAV",
	} {
		got, errs := read(t, append([]byte(start), make([]byte, 40)...))
		testkit.Equal(t, got, nil)
		testkit.Contains(t, errs[0], want)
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
		testkit.AtLeast(t, len(record.Data), 18)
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
	testkit.Equal(t, got[0].Data, testkit.Hex(packet))
}

// Dire Wolf prints each frame twice, as a monitor line and as a dump.
func TestAMonitorLineAndItsDumpAreOneFrame(t *testing.T) {
	packet := testkit.Hex(testkit.UoSATHeader + "6869")
	log := "[0] UOSAT3-11>TLM:hi\n------\nU frame UI: p/f=0, length = 18\n dest    TLM 0 c/r=1\n" + colonRows(packet) + "------\n"
	for name, file := range map[string]string{
		"no-break spaces":       strings.ReplaceAll(log, " ", "\u00A0"),
		"a short rule":          strings.Replace(log, "------", "---", 1),
		"no length":             strings.Replace(log, ", length = 18", "", 1),
		"nothing between":       "UOSAT3-11>TLM:hi\n" + colonRows(packet),
		"spaces after the text": "[0] UOSAT3-11>TLM:hi  \n",
	} {
		t.Run(name, func(t *testing.T) { readsAs(t, []byte(file+file), []capture.Record{{Data: packet}, {Data: packet}}) })
	}
	readsAs(t, []byte("UOSAT3-11>TLM:hi\n"+colonRows(frames[0])), []capture.Record{{Data: packet}, {Data: frames[0]}})
}

func TestADamagedDumpEndsWhereAnotherToolsBegins(t *testing.T) {
	damaged := "00000000: a00 0000 0000 0000\n"
	expectFrames(t, damaged+hex.Dump(frames[0]), []capture.Record{{Data: frames[0]}}, 1)
}

func TestAHeaderRowNamesOnlyRowsWithItsDelimiter(t *testing.T) {
	file := fmt.Sprintf("frame,time\n%[1]X,%[2]s\n%[2]s|%[1]X\n", frames[0], heard.Format(time.DateTime))
	expectFrames(t, file, []capture.Record{records(true)[0], records(true)[0]}, 0)
}

func TestNearlySoundLinesAreFailures(t *testing.T) {
	for _, line := range []string{"02:42:0682F39D00C0DB", "2026-06-30 02:4206", `RX "pdu": "qAAAAAAAAAAB"}`, "a>b>ui,?,F0: C0 80 A8 98 9A 40 40 40 E0 AA"} {
		expectFrames(t, "82f39d00\n"+line+"\n", []capture.Record{{Data: testkit.Hex("82f39d00")}}, 1)
	}
	expectFrames(t, "02:42:06:82\n", []capture.Record{{Data: testkit.Hex("02420682")}}, 0)
}
