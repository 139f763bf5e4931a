package capture_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// payloadLog announces the size of a whole KISS frame, and shows only some of its payload.
func payloadLog(path string, payload []byte, shown int, at time.Time) string {
	frame := testkit.Must(ax25.ParseMonitor("N0CALL>TLM" + path + ":"))
	frame.Info = payload
	sent := testkit.Must(kiss.Encode(&kiss.Frame{Data: testkit.Must(ax25.Encode(frame))}))
	return fmt.Sprintf("%s UTC: [%d Bytes KISS Frame (without CRC)]\nfrom N0CALL to TLM%s: \n%s%s\n________\n",
		at.Format(time.DateTime), len(sent), strings.Replace(path, ",", " via ", 1),
		rows(payload[:shown], 20, func(at int, row []byte) string { return fmt.Sprintf("%4d > % X \n", at+1, row) }), ascii(payload[:shown]))
}

func TestPayloadLogWithNoControlLine(t *testing.T) {
	for name, path := range map[string]string{"direct": "", "through digipeaters": ",RELAY,WIDE2-1"} {
		t.Run(name, func(t *testing.T) {
			log := each(func(f []byte, at time.Time) string { return payloadLog(path, f, len(f), at) })
			readsAs(t, []byte(log), records(true))
		})
		t.Run(name+", cut", func(t *testing.T) {
			for shown := 1; shown < len(frames[2]); shown++ {
				expectFrames(t, payloadLog(path, frames[2], shown, heard), nil, 1)
			}
		})
	}
}

// getKISS returns the lines of a dump of 33 bytes or more, whose last row may be C0 alone.
func getKISS(port uint8, size int) []string {
	sent := testkit.Must(kiss.Encode(&kiss.Frame{Port: port, Data: bytes.Repeat([]byte{0x82}, size)}))
	dump := "2026-06-30 02:42:06.617\nPacket number 1\n" + strings.ToUpper(colonRows(sent))
	return strings.SplitAfter(strings.TrimSuffix(dump, "\n"), "\n")
}

func TestACutKISSDumpIsAFailure(t *testing.T) {
	sound := textForms()["GetKISS+"].file
	for _, port := range []uint8{0, 1} {
		dump := strings.Join(getKISS(port, 30), "")
		for end := strings.Index(dump, "C0") + len("C0"); end < len(dump)-len(" "); end++ {
			t.Run(fmt.Sprintf("port %d, %d characters", port, end), func(t *testing.T) {
				expectFrames(t, dump[:end], nil, 1)
				expectFrames(t, dump[:end]+"\n\n"+sound, records(true), 1)
			})
		}
	}
	_, errs := read(t, []byte(strings.Join(getKISS(0, 30)[2:4], "")))
	testkit.Contains(t, strings.Join(errs, "\n"), "f:1: ", "found 32 bytes", "closing C0")
}

func TestAStrayLineInADumpIsAFailure(t *testing.T) {
	sound := textForms()["GetKISS+"].file
	for name, c := range map[string]struct {
		lines []string
		at    int
	}{
		"GetKISS+":                 {getKISS(0, 50), 3},
		"GetKISS+, before last C0": {getKISS(0, 30), 4},
		"hexdump -C":               {strings.SplitAfter(hex.Dump(frames[0][:17]), "\n"), 1},
		"text2pcap":                {[]string{fmt.Sprintf("0000  % x\n", frames[0][:16]), "0010  4a"}, 1},
	} {
		t.Run(name, func(t *testing.T) {
			file := strings.Join(slices.Insert(c.lines, c.at, "Connection lost\n"), "") + "\n\n" + sound
			got, errs := read(t, []byte(file))
			testkit.Equal(t, got, records(true))
			testkit.Equal(t, len(errs), 1)
			testkit.Contains(t, errs[0], fmt.Sprintf("f:%d: ", c.at+1), "stray line", "Connection lost")
		})
	}
	t.Run("several lines", func(t *testing.T) {
		got, errs := read(t, []byte(strings.Join(slices.Insert(getKISS(0, 30), 4, "Connection lost\n", "Connected\n"), "")))
		testkit.Equal(t, got, []capture.Record(nil))
		testkit.Contains(t, strings.Join(errs, "\n"), "f:3: ", "f:7: ")
	})
}
