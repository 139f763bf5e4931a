package station

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
)

// A copyist gives lines of text to the satellites' scanners of CW copies.
//
// A line of hex digits may be part of a copy, or a frame. Such a line is held until
// the scanners have finished with it, and is given as a frame if no copy took it.
type copyist struct {
	in       *input
	scanners []satcodec.TextScanner
	nameTime time.Time // from the file's name, for its first copy
	held     []heldLine
}

type heldLine struct {
	number    int
	base      Result // what a copy that starts here is given: its place and time
	otherwise event  // what the line is if no copy takes it; zero for plain words
	regular   bool   // it is hex in one word, or in pairs
}

// isRegular reports whether hex digits are written as a program writes a frame.
func isRegular(text, frame []byte) bool {
	return len(frame) > 0 && (len(text) <= 2*len(frame)+len("0x") || len(text) >= 3*len(frame)-1)
}

// mayBeCopy reports whether a line that reads as a frame, or as a damaged one, should
// be shown to the scanners.
func (c *copyist) mayBeCopy(text, frame []byte) bool {
	const longestCopy = 48 // bytes: two beacons that were run together
	if isRegular(text, frame) && (len(frame) > longestCopy || !c.in.hearsMorse) {
		return false
	}
	return len(c.scanners) > 0 && (frame == nil || !c.in.proves(frame))
}

func (c *copyist) take(record *capture.Record, number int, otherwise event) {
	line := heldLine{number: number, otherwise: otherwise}
	line.base.Place.Line, line.base.Received = number, record.Time
	if otherwise.result != nil {
		line.regular = isRegular(record.Data, otherwise.result.Frame)
	}
	if string(record.Data) == "73" && c.in.Form == "" && !c.in.Undecoded {
		line.otherwise = event{} // a sign-off
	}
	c.scan(record.Data, &line)
}

func (c *copyist) scan(text []byte, line *heldLine) {
	const mostHeld = 1024
	c.held = append(c.held, *line)
	pending := false
	for _, s := range c.scanners {
		c.give(s.Scan(text, line.number))
		pending = pending || s.Pending()
	}
	if !pending {
		c.release(math.MaxInt)
	} else if len(c.held) > mostHeld {
		c.flush()
	}
}

// pause is told that a live input is idle. A copy that is being keyed may go on later, but
// a line that a program wrote as a frame is complete.
func (c *copyist) pause() {
	if c.holdsFrame() {
		c.flush()
	}
}

func (c *copyist) holdsFrame() bool { return len(c.held) > 0 && c.held[len(c.held)-1].regular }

// flush ends any copy that is under way.
func (c *copyist) flush() {
	if len(c.held) == 0 {
		return
	}
	for _, s := range c.scanners {
		c.give(s.Flush())
	}
	c.release(math.MaxInt)
}

// release gives the held lines before a line as what they are without a copy.
func (c *copyist) release(before int) {
	n := 0
	for ; n < len(c.held) && c.held[n].number < before; n++ {
		if e := c.held[n].otherwise; e.result != nil {
			c.in.give(e.result, e.err)
		}
	}
	c.held = slices.Delete(c.held, 0, n)
}

func (c *copyist) give(copies []satcodec.Copy) {
	for _, found := range copies {
		c.release(found.CallLine)
		lines := c.held
		for len(lines) > 0 && lines[len(lines)-1].number > found.LastLine {
			lines = lines[:len(lines)-1]
		}
		// What is no beacon and is written as a frame stays a frame, even below a call sign.
		if found.Err != nil && len(lines) > 0 && found.FirstLine == found.LastLine && lines[len(lines)-1].regular {
			continue
		}
		c.in.give(c.result(found, lines), found.Err)
	}
}

// result takes a copy's lines, and gives it the first time that they have.
func (c *copyist) result(found satcodec.Copy, lines []heldLine) *Result {
	r := new(Result)
	if len(lines) > 0 {
		*r = lines[0].base
	}
	for i := range lines {
		r.Received = cmp.Or(r.Received, lines[i].base.Received)
		lines[i].otherwise = event{}
	}
	r.Message, r.Received = found.Message, cmp.Or(r.Received, c.nameTime)
	c.nameTime = time.Time{}
	if r.Signal == "" {
		r.Place.Line = found.FirstLine
	} else {
		r.Place.Frame = c.in.count + 1
	}
	return r
}
