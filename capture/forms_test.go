package capture_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// The frames have bytes that KISS escapes, a last row that is full, rows that
// repeat, and text that looks like the marks of a dump.
var (
	frames = [][]byte{
		testkit.Hex("82f39d00 c0db dcdd 0d0a 7c22 2c3b 001b 5b32 4a ff"),
		[]byte("abcdef  12 |len: 3| 0000: 11 *##"),
		slices.Concat([]byte{0xA8}, make([]byte, 70), []byte{1}),
	}
	heard = time.Date(2026, 6, 30, 2, 42, 6, 0, time.UTC)
)

func records(timed bool) (want []capture.Record) {
	for i, frame := range frames {
		if want = append(want, capture.Record{Data: frame}); timed {
			want[i].Time = heard.Add(time.Duration(i) * time.Hour)
		}
	}
	return want
}

// each joins what spell makes of each frame.
func each(spell func(frame []byte, at time.Time) string) (file string) {
	for _, r := range records(true) {
		file += spell(r.Data, r.Time)
	}
	return file
}

// lines spells each frame by a format, in which the time is operand 2.
func lines(format, layout string) string {
	return each(func(frame []byte, at time.Time) string {
		return strings.TrimSuffix(fmt.Sprintf(format+"%.0[2]s", frame, at.Format(layout)), "\n") + "\n"
	})
}

func rows(frame []byte, size int, spell func(offset int, row []byte) string) (text string) {
	for at := 0; at < len(frame); at += size {
		text += spell(at, frame[at:min(at+size, len(frame))])
	}
	return text
}

func colonRows(frame []byte) string {
	return rows(frame, 16, func(at int, row []byte) string { return fmt.Sprintf("%04x: % x \n", at, row) })
}

func ascii(row []byte) string {
	text := bytes.Clone(row)
	for i, c := range text {
		if c < ' ' || c > '~' {
			text[i] = '.'
		}
	}
	return string(text)
}

func apiObject(frame []byte, at time.Time) string {
	return fmt.Sprintf("{\n \"norad_cat_id\": 1,\n \"decoded\": {\"frame\": [1, \"}\"]},\n \"frame\": \"%X\",\n \"observer\": \"N0CALL \\\"x\\\\\",\n \"timestamp\": %q\n},",
		frame, at.Format(time.RFC3339))
}

type textForm struct {
	file  string
	timed bool
}

func textForms() map[string]textForm {
	api := "[" + strings.TrimSuffix(each(apiObject), ",") + "]\n"
	return map[string]textForm{
		"hex":           {lines("%x", ""), false},
		"spaced hex":    {"# a pass\n\n" + lines("  % X  # heard", ""), false},
		"colons":        {strings.ReplaceAll(lines("% x", ""), " ", ":"), false},
		"commas":        {strings.ReplaceAll(lines("% x", ""), " ", ","), false},
		"0x once":       {lines("%#x", ""), false},
		"C array":       {strings.ReplaceAll(lines("{% #x}", ""), " ", ", "), false},
		"export":        {lines("%[2]s|%[1]X", time.DateTime), true},
		"more columns":  {lines("%[2]s|%[1]X|12345678901234|N0CALL-AA00aa", time.DateTime), true},
		"header row":    {"timestamp,frame\n" + lines("%[2]s,%[1]X", time.DateTime), true},
		"other columns": {"Observation ID;Frame;Time (UTC)\n" + lines("1234567890;%[1]X;%[2]s", time.RFC3339), true},
		"quoted":        {lines(`"%[2]s","%[1]X"`, time.DateTime), true},
		"tabs":          {lines("%[2]s\t%[1]X", "2006/01/02 15:04:05"), true},
		"date and time": {lines("%[2]s;%[1]X", "02.01.2006;15:04:05"), true},
		"log line":      {lines("[%[2]s] % [1]x", time.DateTime), true},
		"time above":    {lines("%[2]s\n%[1]x", time.DateTime), true},
		"time of day":   {lines("%[2]s|%[1]X", time.TimeOnly), false},
		"API":           {api, true},
		"API page":      {`{"next": "x", "previous": null, "results": ` + api + `, "count": 3}` + "\n", true},
		"own JSON":      {lines(`{"received":"%[2]s","hex":"%[1]x","readings":[{"time":"2000-01-01T00:00:00Z"}]}`, time.RFC3339), true},
		"gr-satellites": {each(func(f []byte, _ time.Time) string {
			return fmt.Sprintf("*** PDU ***\n()\npdu length = %10d bytes\npdu vector contents = \n%s******\n", len(f), colonRows(f))
		}), false},
		"old gr-satellites": {each(func(f []byte, _ time.Time) string {
			return fmt.Sprintf("* PDU *\n((transmitter . 9k6))\npdu_length = %d\ncontents = \n%s******\n", len(f), colonRows(f))
		}), false},
		"GetKISS+": {each(func(f []byte, at time.Time) string {
			f = testkit.Must(kiss.Encode(&kiss.Frame{Data: f}))
			return fmt.Sprintf("%s.000\nPacket number 1\n%s%04X: \n\n", at.Format(time.DateTime), strings.ToUpper(colonRows(f)), len(f))
		}), true},
		"soundmodem": {each(func(f []byte, at time.Time) string {
			return fmt.Sprintf("1: [AX100] [%sR]\n[priority:2 src:1 len:%d RS_err:0]\n%s\n", at.Format(time.TimeOnly), len(f),
				rows(f, 32, func(_ int, row []byte) string { return fmt.Sprintf("% X \n", row) }))
		}), false},
		"Dire Wolf": {each(func(f []byte, _ time.Time) string {
			return fmt.Sprintf("\x1b[38;2;0;192;0m[0] A>B:x\n------\nU frame UI: p/f=0, length = %d\n dest    B 0 c/r=1\n%s------\n", len(f),
				rows(f, 16, func(at int, row []byte) string {
					return fmt.Sprintf("  %03x:  %-47s  %s\n", at, fmt.Sprintf("% x", row), ascii(row))
				}))
		}), false},
		"Dire Wolf with times": {each(func(f []byte, at time.Time) string {
			return fmt.Sprintf("[0.4 %s] A>B:x\n------\nU frame UI, length = %d\n%s------\n", at.Format(time.DateTime), len(f), colonRows(f))
		}), true},
		"xxd": {each(func(f []byte, _ time.Time) string {
			return rows(f, 16, func(at int, row []byte) string {
				return fmt.Sprintf("%08x: %-40s %s\n", at, rows(row, 2, func(_ int, pair []byte) string { return hex.EncodeToString(pair) + " " }), ascii(row))
			})
		}), false},
		"od": {each(func(f []byte, _ time.Time) string {
			return rows(f, 16, func(at int, row []byte) string {
				return fmt.Sprintf("%06x %-47s  >%s<\n", at, fmt.Sprintf("% x", row), ascii(row))
			}) + fmt.Sprintf("%06x\n", len(f))
		}), false},
		"hexdump -C": {each(func(f []byte, _ time.Time) string {
			dump := strings.SplitAfter(hex.Dump(f), "\n")
			if len(dump) > 5 {
				dump = slices.Replace(dump, 2, 4, "*\n")
			}
			return fmt.Sprintf("%s%08x\n", strings.Join(dump, ""), len(f))
		}), false},
	}
}

func wide(order binary.AppendByteOrder, text string) (file []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		file = order.AppendUint16(file, unit)
	}
	return file
}

func zipped(file []byte) []byte {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	testkit.Must(w.Write(file))
	testkit.Must(0, w.Close())
	return b.Bytes()
}

func asSaved(text string) map[string][]byte {
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	saved := map[string][]byte{
		"clean": []byte(text), "mark": []byte("\uFEFF" + text), "CRLF": []byte(crlf), "CR": []byte(strings.ReplaceAll(text, "\n", "\r")),
		"UTF-16LE": wide(binary.LittleEndian, "\uFEFF"+crlf), "UTF-16BE": wide(binary.BigEndian, "\uFEFF"+text),
		"no last newline": []byte(strings.TrimRight(text, "\n")),
		"gzip":            zipped([]byte(crlf)), "blank lines": []byte("\n\n" + text + "\n \n"),
		"colour": []byte("\x1b[32m" + strings.ReplaceAll(text, "\n", "\x1b[0m\n\x1b[1;32m")),
		"title":  []byte("Pass of 30 June, 436.730 MHz 📡\n\n" + text),
	}
	if !strings.Contains(text, `": `) { // JSON has its own spaces
		saved["no-break spaces"] = []byte(strings.ReplaceAll(text, " ", "\u00A0"))
	}
	return saved
}

func TestFormsAsPeopleSaveThem(t *testing.T) {
	for name, form := range textForms() {
		for how, file := range asSaved(form.file) {
			t.Run(name+"/"+how, func(t *testing.T) { readsAs(t, file, records(form.timed)) })
		}
	}
}

func TestSpellingsOfTheTime(t *testing.T) {
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	time.Local = time.FixedZone("far", 9*3600)
	for _, spelling := range []string{
		"2026-06-30 02:42:06", "2026-06-30T02:42:06Z", "2026-06-30T02:42:06", "2026-06-30T04:42:06+02:00", "2026-06-29 23:12:06 -0330",
		"2026-06-30 02:42:06.000 UTC", "2026-06-30 02:42:06+00:00", "2026/6/30 2:42:06", "30/06/2026 02:42:06", "6/30/26 2:42:06 AM",
		"30.06.2026 02:42:06", "30-Jun-2026 02:42:06", "June 30, 2026 2:42:06 am", "Tue, 30 Jun 2026 02:42:06 GMT", "20260630T024206Z",
		"Tue Jun 30 02:42:06 2026", "Tue Jun 30 02:42:06 UTC 2026", "2026-06-30_02-42-06", "1782787326", "1782787326.000", "1782787326000", "46203.11256944",
		"30th June 2026 02:42:06", "2026-Jun-30 02:42:06", "20260630 02:42:06", "2026-06-29T21:42:06 EST",
	} {
		t.Run(spelling, func(t *testing.T) { readsAs(t, fmt.Appendf(nil, "%s|%X\n", spelling, frames[0]), records(true)[:1]) })
	}
}

func pcapngBlock(order binary.ByteOrder, kind uint32, fields ...any) (block []byte) {
	var body []byte
	for _, field := range fields {
		body = testkit.Must(binary.Append(body, order, field))
	}
	body = append(body, make([]byte, -len(body)&3)...)
	size := uint32(len(body) + 12)
	for _, part := range []any{kind, size, body, size} {
		block = testkit.Must(binary.Append(block, order, part))
	}
	return block
}

// pcapng has a block of no interest, and counts milliseconds from the first frame.
func pcapng(order binary.ByteOrder, link uint16) []byte {
	file := slices.Concat(
		pcapngBlock(order, 0x0A0D0D0A, uint32(0x1A2B3C4D), []uint16{1, 0}, int64(-1)),
		pcapngBlock(order, 1, []uint16{link, 0, 0, 0, 9, 1}, []byte{3, 0, 0, 0}, []uint16{14, 8}, heard.Unix()),
		pcapngBlock(order, 5, make([]byte, 12)))
	for i, frame := range frames {
		if link == 202 {
			frame = append([]byte{0x10}, frame...)
		}
		file = append(file, pcapngBlock(order, 6, []uint32{0, 0, uint32(i) * 3600e3, uint32(len(frame)), uint32(len(frame))}, frame)...)
	}
	return file
}

func pcap(order binary.ByteOrder, magic, link uint32) []byte {
	file := testkit.Must(binary.Append(nil, order, []uint32{magic, 0, 0, 0, 65535, link}))
	add := func(at time.Time, data []byte) {
		file = append(testkit.Must(binary.Append(file, order, []uint32{uint32(at.Unix()), 0, uint32(len(data)), uint32(len(data))})), data...)
	}
	for _, r := range records(true) {
		if link == 202 {
			add(r.Time, []byte{1, 50}) // a command to the TNC
			r.Data = append([]byte{0}, r.Data...)
		}
		add(r.Time, r.Data)
	}
	return file
}

func kissFile(port uint8, timed bool) (file []byte) {
	for _, r := range records(timed) {
		file = testkit.Must((&kiss.Frame{Port: port, Data: r.Data, Time: r.Time}).AppendBinary(file))
	}
	return file
}

func TestBinaryForms(t *testing.T) {
	for name, file := range map[string][]byte{
		"KISS": kissFile(0, true), "pcap": pcap(binary.LittleEndian, 0xA1B2C3D4, 3), "pcap with KISS": pcap(binary.BigEndian, 0xA1B23C4D, 202),
		"pcapng": pcapng(binary.LittleEndian, 3), "pcapng with KISS": pcapng(binary.BigEndian, 202),
	} {
		t.Run(name, func(t *testing.T) {
			readsAs(t, file, records(true))
			readsAs(t, zipped(file), records(true))
		})
	}
	readsAs(t, kissFile(0, false), records(false))
	readsAs(t, kissFile(3, false), records(false))
	readsAs(t, append(testkit.Hex("c0 01 32 c0"), kissFile(0, false)...), records(false))
	readsAs(t, append(pcapng(binary.LittleEndian, 3)[:68], pcapngBlock(binary.LittleEndian, 3, uint32(len(frames[0])), frames[0])...), records(false)[:1])
}
