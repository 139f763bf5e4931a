package link

import (
	"math/bits"
	"strconv"
	"sync"
)

// A Sequence is a pseudo-random sequence that whitens a frame. It starts afresh in each.
// The zero Sequence leaves the frame as it is.
type Sequence uint8

// The sequences, with their first bytes.
const (
	CCSDS      Sequence = iota + 1 // ff480ec0
	PN9                            // ffe11d9a, of Texas Instruments' radios
	PN9Semtech                     // ff87b859
	PN9SiLabs                      // 87b859b7
	PN9Grizu                       // 0088c8ea
	Mobitex                        // ff83df17
)

// A recurrence defines a sequence: each bit is the sum of those so many places before it.
type recurrence struct {
	name        string
	start       uint16 // the first bits, the earliest highest
	length      int    // how many those are
	lags        []int
	lowestFirst bool // in each byte
	skip        int  // bytes
}

func recurrences() []recurrence {
	const ones = 0x1FF
	return []recurrence{
		CCSDS:      {name: "CCSDS", start: 0xFF, length: 8, lags: []int{1, 3, 5, 8}},
		PN9:        {name: "PN9", start: ones, length: 9, lags: []int{4, 9}, lowestFirst: true},
		PN9Semtech: {name: "PN9Semtech", start: ones, length: 9, lags: []int{4, 9}},
		PN9SiLabs:  {name: "PN9SiLabs", start: ones, length: 9, lags: []int{4, 9}, skip: 1},
		PN9Grizu:   {name: "PN9Grizu", start: 1, length: 9, lags: []int{4, 9}},
		Mobitex:    {name: "Mobitex", start: ones, length: 9, lags: []int{5, 9}},
	}
}

// period returns the bytes after which the sequence repeats.
func (r recurrence) period() []byte {
	size := 1<<r.length - 1
	sequence := make([]byte, 8*(size+r.skip))
	for n := range sequence {
		if n < r.length {
			sequence[n] = byte(r.start >> (r.length - 1 - n) & 1)
			continue
		}
		for _, lag := range r.lags {
			sequence[n] ^= sequence[n-lag]
		}
	}
	packed := make([]byte, size)
	for n, bit := range sequence[8*r.skip:] {
		packed[n/8] |= bit << (7 - n%8)
	}
	for i := 0; r.lowestFirst && i < size; i++ {
		packed[i] = bits.Reverse8(packed[i])
	}
	return packed
}

var periods = sync.OnceValue(func() (all [Mobitex + 1][]byte) {
	for s := CCSDS; s <= Mobitex; s++ {
		all[s] = recurrences()[s].period()
	}
	return all
})

// Whiten adds the sequence to b, from its start. Doing so twice gives b back. A Sequence
// that is none of the constants leaves b as it is.
func (s Sequence) Whiten(b []byte) {
	if s == 0 || s > Mobitex {
		return
	}
	period := periods()[s]
	for ; len(b) > 0; b = b[min(len(b), len(period)):] {
		for i := range min(len(b), len(period)) {
			b[i] ^= period[i]
		}
	}
}

// String returns the name of the constant.
func (s Sequence) String() string {
	if s == 0 || s > Mobitex {
		return "Sequence(" + strconv.Itoa(int(s)) + ")"
	}
	return recurrences()[s].name
}
