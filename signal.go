package satcodec

import (
	"strconv"
	"time"
)

// A Modulation is a way to put symbols on a carrier.
type Modulation string

// The modulations.
const (
	FSK   Modulation = "fsk"   // with or without a Gaussian filter
	AFSK  Modulation = "afsk"  // two tones on an FM carrier
	BPSK  Modulation = "bpsk"  // the carrier's phase is the symbol
	DBPSK Modulation = "dbpsk" // no change of phase is a 1
	CW    Modulation = "cw"    // Morse code
)

// A Signal is one way in which a satellite transmits. Package radio receives
// and transmits it.
type Signal struct {
	Modulation Modulation
	// Baud is the number of symbols a second. For CW it is words a minute.
	Baud float64
	// Link names the link layer: "ax100", "ao40", "g3ruh" or "hdlc". CW has none.
	Link Format

	// Index is the modulation index of FSK: twice the deviation, over the baud
	// rate. Zero means 0.5 to a transmitter. A receiver tries it first, and others after it.
	Index float64
	// Mark and Space are the tones of AFSK for a 1 and for a 0, in Hz. If both are
	// zero, they are 1,200 and 2,200 Hz.
	Mark, Space float64

	// Idle and Addresses matter only for transmitting.
	//
	// Idle is how long the transmitter sends filler after each frame.
	Idle time.Duration
	// Addresses, such as "UOSAT3-11>TLM", are those of the AX.25 UI frame that a
	// bare message is sent in. If it is empty, the message is sent as it is.
	Addresses string
}

// Tones returns Mark and Space, or the usual ones if both are zero.
func (s Signal) Tones() (mark, space float64) {
	const bellMark, bellSpace = 1200, 2200 // those of the Bell 202 modem
	if s.Mark == 0 && s.Space == 0 {
		return bellMark, bellSpace
	}
	return s.Mark, s.Space
}

// String spells the modulation, the speed and the link, as in "fsk 9600 ax100".
func (s Signal) String() string {
	speed := strconv.FormatFloat(s.Baud, 'f', -1, 64)
	if s.Modulation == CW {
		return "cw " + speed + " wpm"
	}
	return string(s.Modulation) + " " + speed + " " + string(s.Link)
}
