// Package radio turns samples into frames, and frames into samples.
//
// A [Receiver] finds frames in a recording or a live stream, and a [Transmitter]
// makes the sound or the IQ samples that carry them. Both work from a list of
// [satcodec.Signal] values, and know no satellite. The package also has the links
// by name, and reads files of symbols that another demodulator made.
//
// Package radio/audio reads and writes the files, and radio/modem has the
// modulators and demodulators alone. docs/recordings.md is the guide.
package radio

import "github.com/satcodec/satcodec/internal/fault"

const layer fault.Layer = "radio"
