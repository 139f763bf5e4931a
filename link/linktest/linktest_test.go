package linktest

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
)

// toy returns a sound link: a sync word, a length byte, the frame and a CRC-32.
func toy() link.Link {
	const maxSize, overhead = 100, 5
	sync := link.Sync{Word: 0x1ACFFC1D, Bits: 32}
	decode := func(symbols []float32) (fec.Frame, int) {
		body := link.AppendBytes(nil, symbols)
		size := int(body[0])
		if len(body) < size+overhead {
			return fec.Frame{}, 8 * (size + overhead)
		}
		if size == 0 || crc32.ChecksumIEEE(body[:1+size]) != binary.BigEndian.Uint32(body[1+size:]) {
			return fec.Frame{}, 0
		}
		return fec.Frame{Data: body[1 : 1+size]}, 0
	}
	return link.Link{
		Name: "toy", MinSize: 1, MaxSize: maxSize,
		Usual:   []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 9600}},
		Symbols: func(size int) int { return sync.Bits + 8*(size+overhead) },
		NewDeframer: func(link.Options) fec.Deframer {
			return link.Framing{Sync: sync, Shortest: 8, Longest: 8 * (maxSize + overhead), Decode: decode}.NewDeframer()
		},
		Encode: func(frame []byte) ([]byte, error) {
			if len(frame) < 1 || len(frame) > maxSize {
				return nil, errors.New("wrong size")
			}
			body := append([]byte{byte(len(frame))}, frame...)
			return append(sync.Bytes(), binary.BigEndian.AppendUint32(body, crc32.ChecksumIEEE(body))...), nil
		},
	}
}

func TestASoundLinkPasses(t *testing.T) { Run(t, toy()) }

func FuzzASoundLink(f *testing.F) { Fuzz(f, toy()) }

type pushFunc func(sound fec.Deframer, symbols []float32) []fec.Frame

// A faultyDeframer has another Push or Close than the one that it holds.
type faultyDeframer struct {
	fec.Deframer
	push  pushFunc
	close func() error
}

func (d faultyDeframer) Push(symbols []float32) []fec.Frame { return d.push(d.Deframer, symbols) }

func (d faultyDeframer) PushBits(bits []byte) []fec.Frame {
	return d.Push(fec.AppendSymbols(nil, bits))
}

func (d faultyDeframer) Close() error { return d.close() }

func withPush(push pushFunc) link.Link {
	l := toy()
	l.NewDeframer = func(o link.Options) fec.Deframer {
		sound := toy().NewDeframer(o)
		return faultyDeframer{Deframer: sound, push: push, close: sound.Close}
	}
	return l
}

func withClose(result error) link.Link {
	l := toy()
	l.NewDeframer = func(o link.Options) fec.Deframer {
		return faultyDeframer{Deframer: toy().NewDeframer(o), push: fec.Deframer.Push, close: func() error { return result }}
	}
	return l
}

// withFrames returns a link that changes each frame that it finds.
func withFrames(change func(*fec.Frame)) link.Link {
	return withPush(func(d fec.Deframer, symbols []float32) []fec.Frame {
		frames := d.Push(symbols)
		for i := range frames {
			change(&frames[i])
		}
		return frames
	})
}

func with(change func(*link.Link)) link.Link {
	l := toy()
	change(&l)
	return l
}

func deafWhen(deaf func(symbols []float32) bool) link.Link {
	return withPush(func(d fec.Deframer, symbols []float32) []fec.Frame {
		if deaf(symbols) {
			return nil
		}
		return d.Push(symbols)
	})
}

func gullible() link.Link {
	return withPush(func(d fec.Deframer, symbols []float32) []fec.Frame {
		if frames := d.Push(symbols); frames != nil {
			return frames
		}
		return []fec.Frame{{Data: []byte{0}}}
	})
}

func isNaN(x float32) bool { return math.IsNaN(float64(x)) }

func runCheck(name string, l link.Link) error {
	all := checks()
	return all[slices.IndexFunc(all, func(c check) bool { return c.name == name })].run(l)
}

func TestBrokenLinksAreCaught(t *testing.T) {
	var shared []byte
	sharing := withFrames(func(f *fec.Frame) {
		shared = append(shared[:0], f.Data...)
		f.Data = shared
	})
	scribbling := withPush(func(d fec.Deframer, symbols []float32) []fec.Frame {
		defer clear(symbols)
		return d.Push(symbols)
	})
	anyBurst := func(frame []byte, _, _ int) ([]byte, error) { return frame, nil }
	for _, c := range []struct {
		check, says string
		link        link.Link
	}{
		{"sizes", "51 bytes is taken by Encode", with(func(l *link.Link) { l.MaxSize = 50 })},
		{"sizes", "0 bytes is taken by Burst", with(func(l *link.Link) { l.Burst = anyBurst })},
		{"round trip", "is refused", with(func(l *link.Link) { l.MaxSize = 101 })},
		{"round trip", "a transmission", with(func(l *link.Link) { l.Burst = anyBurst })},
		{"round trip", "a bare frame", withFrames(func(f *fec.Frame) { f.Data[0]++ })},
		{"polarity and scale", "scale -1", withFrames(func(f *fec.Frame) {
			if f.Inverted {
				f.Err = errors.New("upside down")
			}
		})},
		{"chunks", "chunks of 1", deafWhen(func(s []float32) bool { return len(s) < 8 })},
		{"chunks", "changed by Push", scribbling},
		{"frames in a row", "want the 5 frames", sharing},
		{"NaN and infinities", "NaN", deafWhen(func(s []float32) bool { return slices.ContainsFunc(s, isNaN) })},
		{"position", "Symbols(1) is 9999", with(func(l *link.Link) { l.Symbols = func(int) int { return 9999 } })},
		{"position", "Position is 0", withFrames(func(f *fec.Frame) { f.Position = 0 })},
		{"position", "more symbols", withFrames(func(f *fec.Frame) { f.Position %= 1000 })},
		{"no signal", "from noise", gullible()},
		{"frames that break off", "and then noise", gullible()},
		{"reuse", "after Close, Position", withClose(nil)},
		{"reuse", "Close fails", withClose(errors.New("cut"))},
	} {
		t.Run(c.check+": "+c.says, func(t *testing.T) {
			err := runCheck(c.check, c.link)
			if err == nil {
				t.Fatal("the link passes")
			}
			testkit.Contains(t, err.Error(), c.says)
		})
	}
}

func TestAllocationsAreCaught(t *testing.T) {
	if raceDetector {
		t.Skip("allocations are not counted")
	}
	copying := withPush(func(d fec.Deframer, symbols []float32) []fec.Frame { return d.Push(slices.Clone(symbols)) })
	if checkAllocations(copying) == nil {
		t.Error("a link that copies its symbols passes")
	}
}

func TestAnUncheckedLinkMayGiveNoise(t *testing.T) {
	l := gullible()
	l.Unchecked = true
	for _, name := range []string{"no signal", "frames that break off", "allocations"} {
		testkit.OK(t, runCheck(name, l))
	}
}

func TestALinkThatCannotSendFailsEveryCheckOfFrames(t *testing.T) {
	refusal := errors.New("refused")
	l := with(func(l *link.Link) { l.Encode = func([]byte) ([]byte, error) { return nil, refusal } })
	for _, c := range checks() {
		if c.name != "sizes" && c.name != "allocations" {
			t.Run(c.name, func(t *testing.T) { testkit.Is(t, c.run(l), refusal) })
		}
	}
}

func TestFuzzingCatchesALostFrame(t *testing.T) {
	l := deafWhen(func(symbols []float32) bool { return len(symbols) > 1000 })
	if checkInput(l, []byte("ping")) == nil {
		t.Error("a link that loses a frame after other bits passes")
	}
}
