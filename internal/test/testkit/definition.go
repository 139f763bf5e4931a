package testkit

import (
	"os"
	"path/filepath"
	"testing"
)

// Beacon returns a Kaitai definition of AX.25 frames whose source must be a call sign of six
// letters. With none, it checks nothing.
func Beacon(callSign string) string {
	check := ""
	if callSign != "" {
		check = `, valid: '"` + callSign + `"'`
	}
	return `meta: {id: beacon, endian: be, encoding: ASCII}
doc: |
  :field source: source
  :field mode: body.mode
  :field cell___volts: body.cells.___.volts
  :field error: body.error
  :field uptime: body.uptime
  :field text: body.text
  :field hidden: body.packed.n
seq:
  - {size: 7}
  - {id: source, type: str, size: 6, process: ror(1)` + check + `}
  - {size: 3}
  - {id: kind, type: u1, valid: {max: 2}}
  - {id: body, type: {switch-on: kind, cases: {1: power, 2: note, 3: never}}}
enums: {modes: {0: idle, 1: busy}}
types:
  power:
    seq:
      - {id: mode, type: u1, enum: modes}
      - {id: error, type: s1}
      - {id: cells, type: cell, repeat: eos}
  cell:
    seq: [{id: count, type: u1}]
    instances: {volts: {value: count / 10.0, -unit: "=V\e"}}
  note:
    seq:
      - {id: digits, type: str, terminator: 44}
      - {id: packed, type: packed, size: 4, process: satnogsdecoders.process.unhexl}
      - {id: text, type: str, size-eos: true}
    instances: {uptime: {value: digits.to_i}}
  packed: {seq: [{id: n, type: s2}]}
  never: {}
`
}

// BeaconHeader is the AX.25 header MYSAT1>CQ, for frames of [Beacon].
const BeaconHeader = "86a240404040e0" + "9ab2a682a86261" + "03f0"

// Folder writes files into a new folder, and returns its path.
func Folder(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		OK(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
	return dir
}
