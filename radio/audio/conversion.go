package audio

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// mostSilence bounds the seconds of silence that stand for a file's lost pages.
const mostSilence = 3600

// A conversion is the samples of a compressed file, as bytes. It runs the program once
// for each part of an Ogg file, and once for a file of another kind.
type conversion struct {
	ctx     context.Context
	program program
	source  *watchedSource
	ogg     *oggParts // nil for the other kinds
	running *converter
	format  Format

	done    int64 // bytes that have been given
	silence int64 // bytes of silence that are to be given next
	err     error // has ended the reading

	complaint string  // the first that the program made
	gaps      int     // places where pages are lost
	firstGap  float64 // in seconds from the start
	filled    float64 // seconds of silence in all
	shifted   bool    // a gap is of unknown length
}

func (c *conversion) begin(source io.Reader, kind Kind) (err error) {
	if kind == MP3 {
		in := bufio.NewReader(source)
		source = in
		kind, err = c.kindAfterTags(in)
		if err != nil {
			return err
		}
	}
	c.source = &watchedSource{source: source, cut: newCutDetector(kind)}
	var input io.Reader = c.source
	if kind == Ogg {
		c.ogg = newOggParts(c.source)
		input = c.ogg
	}
	c.running, err = c.program.start(c.ctx, input, kind, Format{})
	if err != nil {
		return cmp.Or(c.source.readError(), err)
	}
	c.format = c.running.format
	return nil
}

// kindAfterTags is skipTags, but does not outlast the context.
func (c *conversion) kindAfterTags(in *bufio.Reader) (Kind, error) {
	var kind Kind
	skipped := make(chan error, 1)
	go func() {
		var err error
		kind, err = skipTags(in)
		skipped <- err
	}()
	select {
	case err := <-skipped:
		return kind, err
	case <-c.ctx.Done():
		return "", c.ctx.Err()
	}
}

func (c *conversion) Read(p []byte) (n int, err error) {
	for n == 0 && c.err == nil {
		if c.silence > 0 {
			n = int(min(int64(len(p)), c.silence))
			clear(p[:n])
			c.silence -= int64(n)
			break
		}
		n, c.err = c.running.samples.Read(p)
		if errors.Is(c.err, io.EOF) {
			c.err = c.nextPart()
		}
	}
	c.done += int64(n)
	if n > 0 {
		return n, nil
	}
	return 0, c.err
}

func (c *conversion) seconds() float64 {
	return float64(c.done) / float64(c.format.SampleSize()*c.format.Rate)
}

// nextPart starts the program again if the file goes on. Otherwise it returns how the file ended.
func (c *conversion) nextPart() error {
	failure := c.running.wait()
	// After an error of the source, the program saw only a file that ended early.
	if err := cmp.Or(c.source.readError(), failure); err != nil {
		return err
	}
	c.complaint = cmp.Or(c.complaint, c.running.said.complaint())
	if c.ogg == nil {
		return c.verdict()
	}
	select {
	case <-c.running.fed:
	case <-c.ctx.Done():
		return c.ctx.Err()
	}
	gap, goesOn := c.ogg.nextPart()
	if !goesOn {
		return c.verdict()
	}
	if gap != nil {
		c.fill(gap)
	}
	next, err := c.program.start(c.ctx, c.ogg, Ogg, c.format)
	if err != nil {
		return cmp.Or(c.source.readError(), err)
	}
	c.running = next
	return nil
}

// fill puts silence in the place of lost pages.
func (c *conversion) fill(gap *oggGap) {
	if c.gaps == 0 {
		c.firstGap = c.seconds()
	}
	c.gaps++
	seconds, known := c.measure(gap)
	if !known || seconds < 0 || c.filled+seconds > mostSilence {
		c.shifted = true
		return
	}
	c.filled += seconds
	c.silence = int64(math.Round(seconds*float64(c.format.Rate))) * int64(c.format.SampleSize())
}

// measure returns the seconds that a gap took. A page states only where its samples end,
// so the one after the gap is decoded alone, to count them.
func (c *conversion) measure(gap *oggGap) (seconds float64, known bool) {
	if gap.probe == nil {
		return 0, false
	}
	probe, err := c.program.start(c.ctx, bytes.NewReader(gap.probe), Ogg, Format{})
	if err != nil {
		return 0, false
	}
	size, err := io.Copy(io.Discard, probe.samples)
	if cmp.Or(probe.wait(), err) != nil {
		return 0, false
	}
	lost := gap.samples - size/int64(probe.format.SampleSize())
	return float64(lost) / float64(probe.format.Rate), true
}

// verdict returns what was wrong with a file that has been read to its end, or io.EOF.
func (c *conversion) verdict() error {
	const mayBeEarly = "; the times after it may be early"
	var found string
	cut := c.source.checkCut(c.seconds())
	switch {
	case c.gaps > 0 && c.shifted:
		found = fmt.Sprintf("damage in %s, from %.2f s on", fault.Count(c.gaps, "place"), c.firstGap) + mayBeEarly
	case c.gaps > 0:
		found = fmt.Sprintf("damage in %s, from %.2f s on; %.2f s are lost, and the times after it are right",
			fault.Count(c.gaps, "place"), c.firstGap, c.filled)
	case c.complaint != "" && cut != nil:
		return fmt.Errorf("%w; %s says: %s", cut, c.program.name, c.complaint)
	case cut != nil:
		return cut
	case c.complaint != "":
		found = "damage that " + c.program.name + " reports (" + c.complaint + ")" + mayBeEarly
	case c.ogg != nil && c.ogg.lacksEnd && c.ogg.stream.mixed:
		found = "damaged pages" + mayBeEarly
	case c.ogg != nil && c.ogg.lacksEnd:
		found = fmt.Sprintf("damage from %.2f s to the end", c.seconds())
	default:
		return io.EOF
	}
	return layer.New(satcodec.ErrSyntax, "data", fault.None, found, "a recording that is whole")
}
