package capture_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleReader() {
	r := capture.NewReader(strings.NewReader("2026-06-30 02:42:06|4D5806001770\n2026-06-30 02:42:09|4D58O6019E61\n"))
	for {
		record, err := r.Next()
		if errors.As(err, new(*satcodec.Error)) {
			fmt.Println(r.Place().In("export.csv"), err)
			continue
		} else if err != nil {
			break
		}
		fmt.Printf("%v %x\n", record.Time, record.Data)
	}
	// Output:
	// 2026-06-30 02:42:06 +0000 UTC 4d5806001770
	// export.csv:2 capture: hex, column 5: bad syntax: found "O", want a hex digit
}

func ExampleWriter() {
	w, _ := capture.NewWriter(os.Stdout, capture.SatNOGS)
	_ = w.Write(&capture.Record{Data: []byte("MX"), Time: time.Unix(1e9, 0)})
	// Output: 2001-09-09 01:46:40|4D58
}

// drain returns a file's records, and its errors, each after its place.
func drain(t testkit.T, r *capture.Reader) (got []capture.Record, errs []string) {
	t.Helper()
	for {
		record, err := r.Next()
		switch {
		case errors.Is(err, io.EOF):
			return got, errs
		case err != nil:
			errs = append(errs, r.Place().In("f")+": "+err.Error())
		default:
			got = append(got, capture.Record{Data: bytes.Clone(record.Data), IsText: record.IsText, Time: record.Time})
		}
	}
}

func read(t testkit.T, file []byte) ([]capture.Record, []string) {
	t.Helper()
	return drain(t, capture.NewReader(bytes.NewReader(file)))
}

func readsAs(t testkit.T, file []byte, want []capture.Record) {
	t.Helper()
	for _, source := range []io.Reader{bytes.NewReader(file), iotest.OneByteReader(bytes.NewReader(file))} {
		got, errs := drain(t, capture.NewReader(source))
		testkit.Equal(t, errs, nil)
		testkit.Equal(t, got, want)
	}
}

func TestDamageCostsNoOtherFrame(t *testing.T) {
	forms := textForms()
	spoil := func(form, old, damaged string) []byte {
		testkit.Contains(t, forms[form].file, old)
		return []byte(strings.Replace(forms[form].file, old, damaged, 1))
	}
	hugeRecord := pcap(binary.LittleEndian, 0xA1B2C3D4, 3)
	copy(hugeRecord[24+8:], "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF")
	snapped := pcap(binary.LittleEndian, 0xA1B2C3D4, 3)
	snapped[24+12]++
	strayInterface := pcapng(binary.LittleEndian, 3)
	strayInterface[bytes.Index(strayInterface, frames[0])-20] = 7
	for want, file := range map[string][]byte{
		`f:1: capture: hex, column 4: bad syntax: found "g"`:              spoil("hex", "82f3", "82fg"),
		"f:1: capture: hex, column 1: bad syntax: found 39 digits":        spoil("export", "82F3", "82F"),
		`f:1: capture: hex, column 1: bad syntax: found "n"`:              spoil("export", fmt.Sprintf("%X", frames[0]), "no signal"),
		`f:2: capture: hex, column 1: bad syntax: found "n"`:              spoil("header row", fmt.Sprintf("%X", frames[0]), "no signal"),
		`f:1: capture: time: bad syntax: found "2026-06-31 02:42:06"`:     spoil("export", "06-30", "06-31"),
		"f:1: capture: frame: wrong length: found 0 bytes":                spoil("export", fmt.Sprintf("%X", frames[0]), ""),
		"f:5: capture: dump: wrong length: found 19 bytes, want 20":       spoil("gr-satellites", "4a ff", "4a"),
		"f:2: capture: dump offset: bad syntax: found 0010, want 000e":    spoil("xxd", "82f3 ", ""),
		"f:3: kiss: escape at offset":                                     spoil("GetKISS+", "DB DC", "DB 00"),
		`f:1: capture: JSON: bad syntax: found the end of the line`:       spoil("own JSON", `00Z"}]}`, "00"),
		`f:1: capture: JSON: bad syntax: found an object with no frame`:   spoil("own JSON", `"hex"`, `"hexx"`),
		`capture: JSON: bad syntax: found the next line's object`:         spoil("own JSON", `}]}`, "}"),
		`capture: JSON: bad syntax: found "1", want one of :`:             spoil("API", `"timestamp":`, `"timestamp" 1`),
		"f: frame 1 at byte 24: capture: pcap record at offset 24: wrong": hugeRecord,
		"found 20 bytes, want the 21 that were received":                  snapped,
		"capture: pcapng interface: bad syntax: found 7":                  strayInterface,
		"f: frame 1 at byte 1: kiss: escape":                              bytes.Replace(kissFile(0, false), []byte{0xDB, 0xDC}, []byte{0xDB, 0}, 1),
		"outside any frame":                                               kissFile(0, false)[4:],
	} {
		t.Run(want, func(t *testing.T) {
			got, errs := read(t, file)
			testkit.Contains(t, strings.Join(errs, "\n"), want)
			testkit.Equal(t, [2]int{len(got), len(errs)}, [2]int{2, 1})
			testkit.Equal(t, [][]byte{got[0].Data, got[1].Data}, frames[1:])
		})
	}
}

func TestCutFilesKeepTheirFirstFrames(t *testing.T) {
	for name, file := range map[string][]byte{
		"KISS": kissFile(0, true), "pcap": pcap(binary.BigEndian, 0xA1B2C3D4, 3), "pcapng": pcapng(binary.LittleEndian, 3),
		"API": []byte(textForms()["API"].file), "dump": []byte(textForms()["gr-satellites"].file),
		"UTF-16": wide(binary.BigEndian, "\uFEFF"+textForms()["hex"].file), "gzip": zipped(append(kissFile(0, false), testkit.Random(testkit.Rand(1), 40)...)),
	} {
		t.Run(name, func(t *testing.T) {
			got, errs := read(t, file[:len(file)-21])
			testkit.AtLeast(t, len(errs), 1)
			testkit.Equal(t, [][]byte{got[0].Data, got[1].Data}, frames[:2])
		})
	}
}

func TestDayAndMonth(t *testing.T) {
	row := func(date string) string { return fmt.Sprintf("%s 00:00:00,%x\n", date, frames[0]) }
	_, errs := read(t, []byte(row("01/02/2026")))
	testkit.Contains(t, strings.Join(errs, ""), "f:1: ", "01/02/2026", "day and month are ambiguous")
	for _, c := range []struct {
		file  string
		order capture.DateOrder
		want  time.Month
	}{
		{row("01/02/2026"), capture.DayFirst, 2}, {row("01/02/2026"), capture.MonthFirst, 1},
		{row("01/02/2026") + row("13/02/2026"), 0, 2}, {row("01/02/2026") + row("01/13/2026"), 0, 1}, {row("03/03/2026"), 0, 3},
	} {
		r := capture.NewReader(strings.NewReader(c.file))
		r.Dates = c.order
		testkit.Equal(t, testkit.Must(r.Next()).Time.Month(), c.want)
	}
}

func TestFilesWithNoFrame(t *testing.T) {
	for _, file := range []string{"", "\n\n", "# a comment\n", "[]", `{"results":[]}`, "\xC0\x00\xC0", string(pcap(binary.BigEndian, 0xA1B2C3D4, 3)[:24])} {
		r := capture.NewReader(strings.NewReader(file))
		testkit.Fails(t, testkit.Err(r.Next()), satcodec.ErrUnknown, "no frame", "lines of hex")
		testkit.Is(t, testkit.Err(r.Next()), io.EOF)
	}
	for _, file := range [][]byte{pcap(binary.BigEndian, 0xA1B2C3D4, 1), pcapng(binary.BigEndian, 1)} {
		got, errs := read(t, file)
		testkit.Equal(t, got, nil)
		testkit.Contains(t, strings.Join(errs, ""), "link type", "found 1, want 3")
	}
	for form, kind := range map[capture.Form]satcodec.Kind{"wav": satcodec.ErrUnknown, capture.Pcap: satcodec.ErrSyntax, capture.JSON: satcodec.ErrSyntax} {
		r := capture.NewReader(strings.NewReader(textForms()["hex"].file))
		r.Form = form
		testkit.Fails(t, testkit.Err(r.Next()), kind)
	}
}

func TestOtherTextIsPassedOn(t *testing.T) {
	text := func(s string) capture.Record { return capture.Record{Data: []byte(s), IsText: true} }
	readsAs(t, []byte("CQ CQ\r\n\r\nDE N0CALL K"), []capture.Record{text("CQ CQ"), text("DE N0CALL K")})
	readsAs(t, []byte(`{"error":"x"}`+"\n"+`{"cw":"5A ?\u003f"}`), []capture.Record{text("5A ??")})

	r := capture.NewReader(strings.NewReader("AB CD EF\nQRZ\n"))
	r.IsText = func(b []byte) bool { return bytes.Contains(b, []byte("QRZ")) }
	got, _ := drain(t, r)
	testkit.Equal(t, got, []capture.Record{text("AB CD EF"), text("QRZ")})
}

func TestFolderOfRawFrames(t *testing.T) {
	dir := t.TempDir()
	for name, data := range map[string][]byte{
		"a/data_12_2026-06-30T02-42-06": frames[0], "b": frames[2], ".hidden": frames[1], ".git/c": frames[1],
	} {
		testkit.OK(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		testkit.OK(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	}
	var got []capture.Record
	for name, err := range capture.Files(dir) {
		testkit.OK(t, err)
		r := capture.NewReader(bytes.NewReader(testkit.Must(os.ReadFile(name))))
		r.Name = name
		if testkit.Must(r.Unframed()) == nil {
			t.Errorf("%s is not read as a raw frame", name)
		}
		found, _ := drain(t, r)
		got = append(got, found...)
	}
	testkit.Equal(t, got, []capture.Record{{Data: frames[0], Time: heard}, {Data: frames[2]}})
	for _, err := range capture.Files(filepath.Join(dir, "none")) {
		testkit.Is(t, err, os.ErrNotExist)
	}
}

// endless repeats a byte.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestLimitsAreMetInBoundedMemory(t *testing.T) {
	for _, c := range []struct {
		start string
		rest  endless
		want  string
	}{
		{"", 'a', "line: wrong length: found a longer one, want at most 1048576 bytes"},
		{"", 0, "raw frame: wrong length"},
		{"\xC0\x00", 1, "at most 131072 bytes"},
		{`[{"frame":"`, '0', "JSON string: wrong length"},
		{`{"a":`, '1', "JSON value: wrong length"},
		{"", '[', "at most 64 levels"},
		{`{"a":`, '[', "at most 64 levels"},
		{"0000: " + strings.Repeat("00 ", 16) + "\n*\n7ffffff0\n", '\n', "frame: wrong length"},
		{strings.Repeat("00", capture.MaxFrame+1), '\n', "frame: wrong length"},
		{string(pcapng(binary.BigEndian, 3)[:68]) + "\x00\x00\x00\x06\xFF\xFF\xFF\xFC", 0, "a length of 4294967292"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		// The source never ends, so the error must come before it does.
		_, err := capture.NewReader(io.MultiReader(strings.NewReader(c.start), c.rest)).Next()
		runtime.ReadMemStats(&after)
		testkit.Fails(t, err, satcodec.ErrLength, c.want)
		testkit.AtMost(t, after.TotalAlloc-before.TotalAlloc, 16<<20)
	}
	got, errs := read(t, []byte(strings.Repeat("0", 3*capture.MaxLine)+"\n"+textForms()["hex"].file))
	testkit.Equal(t, got, records(false))
	testkit.Equal(t, len(errs), 1)
}

// Each line must be looked at once, however many blank ones follow it.
func TestBlankLinesBeforeJSON(t *testing.T) {
	_, errs := read(t, []byte(strings.Repeat(" \r\n", 200_000)+`{"hex":"0"}`))
	testkit.Contains(t, strings.Join(errs, ""), "f:200001: ")
}

func TestLiveSourceIsNotWaitedFor(t *testing.T) {
	stalled := errors.New("stalled")
	for _, file := range []string{string(kissFile(0, true)), textForms()["export"].file, textForms()["own JSON"].file, textForms()["Dire Wolf"].file} {
		r := capture.NewReader(io.MultiReader(strings.NewReader(file), iotest.ErrReader(stalled)))
		for _, frame := range frames {
			testkit.Equal(t, testkit.Must(r.Next()).Data, frame)
		}
		testkit.Is(t, testkit.Err(r.Next()), stalled)
	}
}

// precision is how finely each written form keeps a time.
var precision = map[capture.Form]time.Duration{capture.Hex: 0, capture.SatNOGS: time.Second, capture.KISS: time.Millisecond, capture.Pcap: time.Microsecond}

func checkWritten(t testkit.T, sent []capture.Record) {
	for form, step := range precision {
		var file bytes.Buffer
		var want []capture.Record
		w := testkit.Must(capture.NewWriter(&file, form))
		for _, r := range sent {
			if testkit.Refused(t, w.Write(&r)) {
				if year := r.Time.Year(); !r.IsText && 1970 <= year && year <= 2105 {
					t.Fatalf("%s refused %x, heard at %v", form, r.Data, r.Time)
				}
				continue
			}
			if r.Time = r.Time.Truncate(step); step == 0 || form == capture.Pcap && r.Time.Equal(time.Unix(0, 0)) {
				r.Time = time.Time{}
			}
			want = append(want, r)
		}
		if len(want) > 0 {
			got, errs := read(t, file.Bytes())
			testkit.Equal(t, errs, nil)
			testkit.Equal(t, got, want)
		}
	}
}

func TestWrittenFormsReadBack(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		sent := make([]capture.Record, rapid.IntRange(1, 4).Draw(t, "frames"))
		for i := range sent {
			if sent[i].Data = testkit.Bytes(t, 1, 300); rapid.Bool().Draw(t, "timed") {
				sent[i].Time = time.Unix(0, rapid.Int64Range(0, 4e18).Draw(t, "time"))
			}
		}
		checkWritten(t, sent)
	})
	// These frames spell times, names of columns and the like.
	for _, frame := range []string{"1782787326", "20260630", "da7e", "00000000", "face", "01"} {
		checkWritten(t, []capture.Record{{Data: testkit.Hex(frame)}, {Data: testkit.Hex(frame), Time: heard}, {Data: testkit.Hex(frame)}})
	}
	testkit.Fails(t, testkit.Err(capture.NewWriter(io.Discard, capture.Dump)), satcodec.ErrUnknown, "hex, kiss")
	testkit.Fails(t, testkit.Must(capture.NewWriter(io.Discard, capture.Hex)).Write(new(capture.Record)), satcodec.ErrRange)
}

func TestReceivedFiles(t *testing.T) {
	names := testkit.Must(filepath.Glob(testkit.Capture(t, "files/*")))
	testkit.AtLeast(t, len(names), 1)
	for _, name := range names {
		satellite, tool, _ := strings.Cut(filepath.Base(name), ".")
		var want, data [][]byte
		if satellite == "lume1" {
			want = testkit.Frames(t, "symbols/ax100/lume1.hex")
			want = [][]byte{want[0], want[1]}
		} else if want = testkit.Frames(t, "frames/"+satellite+".hex"); tool == "direwolf.txt" {
			want[0][13] |= 0x80
		}
		got, errs := read(t, testkit.Must(os.ReadFile(name)))
		testkit.Equal(t, errs, nil)
		for _, r := range got {
			data = append(data, r.Data)
			testkit.Equal(t, r.Time.IsZero(), strings.HasSuffix(tool, ".txt") && tool != "getkiss.txt")
		}
		testkit.Equal(t, data, want)
		if satellite == "aistechsat2" && !got[0].Time.IsZero() {
			testkit.Equal(t, got[0].Time.Truncate(time.Second), heard)
		}
	}
}

// fuzz checks that whatever a form reads can be written and read again.
func fuzz(f *testing.F, form capture.Form, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		r := capture.NewReader(bytes.NewReader(file))
		r.Form = form
		got, _ := drain(t, r)
		checkWritten(t, got[:min(len(got), 20)])
	})
}

func textSeeds(names ...string) (seeds [][]byte) {
	for name, form := range textForms() {
		if len(names) == 0 || slices.Contains(names, name) {
			seeds = append(seeds, []byte(form.file))
		}
	}
	return seeds
}

func FuzzAnyForm(f *testing.F) {
	fuzz(f, "", append(textSeeds(), frames[0], zipped(frames[0]), wide(binary.BigEndian, textForms()["export"].file))...)
}

func FuzzRows(f *testing.F) {
	fuzz(f, capture.SatNOGS, textSeeds("C array", "export", "other columns", "date and time", "log line")...)
}

func FuzzDump(f *testing.F) {
	fuzz(f, capture.Dump, textSeeds("GetKISS+", "soundmodem", "Dire Wolf", "xxd", "hexdump -C")...)
}

func FuzzJSON(f *testing.F) { fuzz(f, capture.JSON, textSeeds("API", "API page", "own JSON")...) }
func FuzzKISS(f *testing.F) { fuzz(f, capture.KISS, kissFile(0, true)) }
func FuzzPcap(f *testing.F) {
	fuzz(f, capture.Pcap, pcap(binary.BigEndian, 0xA1B2C3D4, 202), pcapng(binary.LittleEndian, 3))
}
