package capture_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestQuotesInRows(t *testing.T) {
	for name, format := range map[string]string{
		"another delimiter inside": `%[2]s,"a|b; ""c""",%[1]X`,
		"spaces around":            `"%[2]s" ; "%[1]X" `,
		"a formula":                `%[2]s,="%[1]X"`,
		"an inch":                  `%[2]s,%[1]X,24" dish`,
		"never closed":             `%[2]s,%[1]X,"rotor stuck`,
		"a sheet's empty columns":  `%[2]s,%[1]X` + strings.Repeat(",", 16382),
	} {
		t.Run(name, func(t *testing.T) { expectFrames(t, lines(format, "2006-01-02 15:04:05"), records(true), 0) })
	}
}

func TestASpreadsheetsWholeDays(t *testing.T) {
	row := fmt.Sprintf("46203,02:42:06,%X\n", frames[0])
	expectFrames(t, "date,time,frame\n"+row, records(true)[:1], 0)
	expectFrames(t, "norad,time,frame\n"+row, records(false)[:1], 0)
}

func TestADamagedClockIsNotMidnight(t *testing.T) {
	for _, spelling := range []string{"30.06.2026;02:42:0", "2026-06-30 02x42:06", "2026-06-30 02::2:06", "2026-06-30 02:42.06"} {
		t.Run(spelling, func(t *testing.T) { expectFrames(t, fmt.Sprintf("%s;%X\n", spelling, frames[0]), nil, 1) })
	}
}

func TestALongListOfBytesIsOneFrame(t *testing.T) {
	for _, size := range []int{257, 300, 20_000} {
		frame := testkit.Random(testkit.Rand(1), size)
		expectFrames(t, strings.ReplaceAll(fmt.Sprintf("% x\n", frame), " ", ","), []capture.Record{{Data: frame}}, 0)
	}
}
