package codectest

import (
	"bytes"
	"fmt"

	"github.com/satcodec/satcodec/internal/fault"
)

// A judgedFrame is a frame, and what a decoder must do with it.
type judgedFrame struct {
	kind    Case
	verdict Verdict
	reason  string
	frame   []byte
}

func judge(verdict Verdict, kind Case, reason string, frame []byte) judgedFrame {
	return judgedFrame{kind: kind, verdict: verdict, reason: reason, frame: frame}
}

// flipBits returns a copy of frame with the bits of mask flipped in one byte.
func flipBits(frame []byte, at int, mask byte) []byte {
	frame = bytes.Clone(frame)
	frame[at] ^= mask
	return frame
}

// wrongBit flips a random bit of frame[from:to], which a checksum covers.
func wrongBit(r *random, frame []byte, from, to int, where string) judgedFrame {
	at := from + r.below(to-from)
	mask := byte(1) << r.below(8)
	reason := fmt.Sprintf("a bit is wrong in %s, at byte %d", where, at)
	return judge(Reject, WrongChecksum, reason, flipBits(frame, at, mask))
}

// leftovers adds bytes after a frame. It never adds two, which might happen to be a valid FCS.
func leftovers(frame []byte, verdict Verdict) (all []judgedFrame) {
	for _, extra := range []string{"\x55", "\x55\xAA\x55\xAA"} {
		longer := append(bytes.Clone(frame), extra...)
		all = append(all, judge(verdict, Leftover, fault.Bytes(len(extra))+" after the frame", longer))
	}
	return all
}
