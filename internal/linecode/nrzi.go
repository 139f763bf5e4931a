package linecode

// The G3RUH scrambler adds to each bit the channel bits of so many symbols ago.
const (
	NearTap = 12
	FarTap  = 17
)

// Taps returns what the scrambler adds after some channel bits, of which the newest is lowest.
func Taps(history uint32) byte { return byte(history>>(NearTap-1)^history>>(FarTap-1)) & 1 }

// Encode turns bits into channel bits, in place. NRZI sends a 0 as a change of level, and the
// scrambler may follow it. Both start from zeros.
func Encode(bits Bits, scramble bool) {
	var level byte
	var history uint32
	for i, bit := range bits {
		level ^= bit ^ 1
		bits[i] = level
		if scramble {
			bits[i] ^= Taps(history)
		}
		history = history<<1 | uint32(bits[i])
	}
}

// A Decoder undoes [Encode]. In the middle of a stream of either polarity, it is right after 18 bits.
type Decoder struct {
	Scrambled bool

	level   byte
	history uint32
}

// Next takes a channel bit, and returns the bit that it stands for.
func (d *Decoder) Next(received byte) byte {
	level := received
	if d.Scrambled {
		level ^= Taps(d.history)
	}
	changed := level ^ d.level
	d.level = level
	d.history = d.history<<1 | uint32(received)
	return changed ^ 1
}
