// Package grsatellites runs Debian's gr-satellites 4.4 on a recording, offline.
package grsatellites

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/satcodec/satcodec"
)

// start works around names that gr-satellites 4.4 expects where GNU Radio 3.9 had them.
const start = `
import runpy, gnuradio.blocks, gnuradio.gr, gnuradio.pdu
moved = {name: getattr(source, name) for source in (gnuradio.pdu, gnuradio.gr.types) for name in dir(source)}
vars(gnuradio.blocks).update({name: value for name, value in moved.items() if name not in vars(gnuradio.blocks) and name[0] != "_"})
runpy.run_path("/usr/bin/gr_satellites", run_name="__main__")
`

// Command returns the command that prints the frames of a signal in 48 kHz audio. It keeps
// its files in dir.
func Command(dir, wav string, s satcodec.Signal) (*exec.Cmd, error) {
	framing := map[satcodec.Format]string{"ax100": "AX100 ASM+Golay", "g3ruh": "AX.25 G3RUH", "ao40": "AO-40 FEC"}[s.Link]
	description := fmt.Sprintf(`{name: Test, norad: 99999, data: {Frames: unknown}, transmitters: {Radio:
		{frequency: 436.0e+6, modulation: %s, baudrate: %v, framing: %s, data: [Frames]}}}`, strings.ToUpper(string(s.Modulation)), s.Baud, framing)
	return command(dir, []byte(strings.ReplaceAll(description, "\t", " ")), wav, "--hexdump")
}

// KISSCommand returns the command that writes the frames of a SatYAML file's downlinks to a
// KISS file. The frames are given as the links deliver them, without transports or telemetry.
func KISSCommand(dir, wav string, satYAML []byte, kissFile string) (*exec.Cmd, error) {
	var file struct{ Transmitters map[string]map[string]any }
	if err := yaml.Unmarshal(satYAML, &file); err != nil {
		return nil, err
	}
	for _, transmitter := range file.Transmitters {
		delete(transmitter, "transports")
		delete(transmitter, "additional_data")
		transmitter["data"] = []string{"Frames"}
	}
	description, err := yaml.Marshal(map[string]any{
		"name": "Test", "norad": 99999, "data": map[string]string{"Frames": "unknown"}, "transmitters": file.Transmitters,
	})
	if err != nil {
		return nil, err
	}
	return command(dir, description, wav, "--kiss_out", kissFile)
}

func command(dir string, description []byte, wav string, flags ...string) (*exec.Cmd, error) {
	path := filepath.Join(dir, "test.yml")
	arguments := []string{"-c", start, path, "--wavfile", wav, "--samp_rate", "48000"}
	cmd := exec.Command("/usr/bin/python3", append(arguments, flags...)...)
	cmd.Env = append(os.Environ(), "GR_SATELLITES_SUBMIT_TLM=0", "HOME="+dir)
	return cmd, os.WriteFile(path, description, 0o666)
}
