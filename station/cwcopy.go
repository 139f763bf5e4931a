package station

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
)

// A copyFinder gives lines of text to the satellites' scanners of CW copies.
//
// A line of hex digits may be part of a copy, or a frame. Such a line is held until
// the scanners have finished with it, and is given as a frame if no copy took it.
type copyFinder struct {
	in       *input
	scanners []satcodec.TextScanner
	nameTime time.Time // from the file's name, for its first copy
	held     []heldLine
}

type heldLine struct {
	number         int
	base           Result // what a copy that starts here is given: its place and time
	fallback       event  // what the line is if no copy takes it; zero for plain words
	writtenAsFrame bool   // it is hex in one word, or in pairs
}

// isWrittenAsFrame reports whether hex digits are written as a program writes a frame.
func isWrittenAsFrame(text, frame []byte) bool {
	inOneWord := len(text) <= 2*len(frame)+len("0x")
	inPairs := len(text) >= 3*len(frame)-1
	return len(frame) > 0 && (inOneWord || inPairs)
}

// mayBeCopy reports whether a line that reads as a frame, or as a damaged one, should
// be shown to the scanners.
func (c *copyFinder) mayBeCopy(text, frame []byte) bool {
	const longestCopy = 48 // bytes: two beacons that were run together
	if len(c.scanners) == 0 {
		return false
	}
	mayBeBeacon := c.in.loop.hearsMorse && len(frame) <= longestCopy
	if isWrittenAsFrame(text, frame) && !mayBeBeacon {
		return false
	}
	return !c.in.loop.hasValidChecksum(frame)
}

// take is given a line of a file, and what it is if no copy takes it.
func (c *copyFinder) take(record *capture.Record, number int, fallback event) {
	line := heldLine{number: number, fallback: fallback}
	line.base.Place.Line, line.base.Received = number, record.Time
	if fallback.result != nil {
		line.writtenAsFrame = isWrittenAsFrame(record.Data, fallback.result.Frame)
	}
	isSignOff := string(record.Data) == "73" && c.in.Form == "" && !c.in.Undecoded
	if isSignOff {
		line.fallback = event{}
	}
	c.scan(record.Data, &line)
}

func (c *copyFinder) scan(text []byte, line *heldLine) {
	c.scanWith(line, func(s satcodec.TextScanner) []satcodec.Copy { return s.Scan(text, line.number) })
}

// scanPhrase is scan for a phrase of Morse code, which follows a pause of so many dots.
func (c *copyFinder) scanPhrase(text []byte, line *heldLine, pause float64) {
	c.scanWith(line, func(s satcodec.TextScanner) []satcodec.Copy {
		if phrases, ok := s.(satcodec.PhraseScanner); ok {
			return phrases.ScanPhrase(text, line.number, pause)
		}
		return s.Scan(text, line.number)
	})
}

// scanWith holds a line, and shows it to each scanner.
func (c *copyFinder) scanWith(line *heldLine, show func(satcodec.TextScanner) []satcodec.Copy) {
	const mostHeld = 1024
	c.held = append(c.held, *line)
	pending := false
	for _, s := range c.scanners {
		c.give(show(s))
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
func (c *copyFinder) pause() {
	if c.holdsFrame() {
		c.flush()
	}
}

func (c *copyFinder) holdsFrame() bool { return endsInFrame(c.held) }

func endsInFrame(lines []heldLine) bool { return len(lines) > 0 && lines[len(lines)-1].writtenAsFrame }

// isCopying reports whether a copy may be under way.
func (c *copyFinder) isCopying() bool { return len(c.held) > 0 }

// flush ends any copy that is under way.
func (c *copyFinder) flush() {
	if !c.isCopying() {
		return
	}
	for _, s := range c.scanners {
		c.give(s.Flush())
	}
	c.release(math.MaxInt)
}

// release gives the fallback of each held line whose number is below before.
func (c *copyFinder) release(before int) {
	n := 0
	for ; n < len(c.held) && c.held[n].number < before; n++ {
		if e := c.held[n].fallback; e.result != nil {
			c.in.give(e.result, e.err)
		}
	}
	c.held = slices.Delete(c.held, 0, n)
}

func (c *copyFinder) give(copies []satcodec.Copy) {
	for _, found := range copies {
		c.release(found.CallLine)
		lines := c.held
		for len(lines) > 0 && lines[len(lines)-1].number > found.LastLine {
			lines = lines[:len(lines)-1]
		}
		// What is no beacon and is written as a frame stays a frame, even below a call sign.
		if found.Err != nil && found.FirstLine == found.LastLine && endsInFrame(lines) {
			continue
		}
		c.in.give(c.result(found, lines), found.Err)
	}
}

// result takes a copy's lines, and gives it the first time that they have.
func (c *copyFinder) result(found satcodec.Copy, lines []heldLine) *Result {
	r := new(Result)
	if len(lines) > 0 {
		*r = lines[0].base
	}
	for i := range lines {
		r.Received = cmp.Or(r.Received, lines[i].base.Received)
		lines[i].fallback = event{}
	}
	r.Message = found.Message
	r.Received = cmp.Or(r.Received, c.nameTime)
	c.nameTime = time.Time{}
	if r.Signal == "" {
		r.Place.Line = found.FirstLine
	} else {
		r.Place.Frame = c.in.count + 1
	}
	return r
}
