package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

const threeDownlinks = `name: Test
transmitters:
  beacon: {modulation: FSK, baudrate: 9600, framing: GEOSCAN, frame size: 10}
  payload: {modulation: FSK, baudrate: 115200, framing: AX100 ASM+Golay}
  other: {modulation: FSK, baudrate: 1200, framing: Unheard Of}
`

func TestSignalsFile(t *testing.T) {
	const frame = "0102030405060708\n"
	path := filepath.Join(t.TempDir(), "test.yml")
	testkit.OK(t, os.WriteFile(path, []byte(threeDownlinks), 0o666))

	sound := call(frame, "encode -wav - -signals", path)
	heard := call(sound.out, "frames -signals", path)
	testkit.Equal(t, heard.out, frame)
	testkit.Equal(t, heard.code, exitOK)
	for _, note := range []string{"Unheard Of", "48000 Hz is too low for fsk 115200 ax100", "heard as fsk 9600 geoscan-10"} {
		if !strings.Contains(heard.err, note) {
			t.Errorf("%q lacks %q", heard.err, note)
		}
	}

	symbols := call(frame, "encode -link geoscan-10 -signals", path)
	testkit.Equal(t, call(symbols.out, "frames -link geoscan-10 -signals", path).out, frame)
	testkit.Equal(t, call(symbols.out, "frames -link geoscan-10").code, exitMisuse)
}
