package painani

import (
	"bytes"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// The numbers of samples that the data sheet gives for each command.
const (
	intermediateSamples     = 400
	liveNavigationSamples   = 10
	storedNavigationSamples = 200
)

// A tally counts the replies to one command.
type tally struct {
	command   Command
	frame     []byte // the command's
	got, want int    // want is 0 until an OrbitCount gives it
	seen      map[string]bool
	picture   *ImageAssembler // nil unless the command asks for one
	stray     satcodec.Message
	withheld  int  // packets that came, and may be another picture's
	mixed     bool // packets of two pictures came
}

func framesFor(samples, perFrame int) int { return (samples + perFrame - 1) / perFrame }

func newTally(command Command, picture *ImageAssembler) (*tally, error) {
	frame, err := Encode(command)
	if err != nil {
		return nil, err
	}
	// The command may be a value or a pointer, and its decoding is always a pointer.
	decoded, err := Decode(frame)
	if err != nil {
		return nil, err
	}
	t := &tally{command: command, frame: frame, want: 1, seen: map[string]bool{}}
	switch c := decoded.(type) {
	case *GetIntermediateTelemetry:
		t.want = intermediateSamples
	case *GetNavigation:
		t.want = framesFor(storedNavigationSamples, len(Navigation{}.Samples))
		if c.Source == Live {
			t.want = framesFor(liveNavigationSamples, len(Navigation{}.Samples))
		}
	case *GetOrbit:
		t.want = 0
	case *GetLargeImage:
		err = t.expectPicture(picture, c.Image, false)
	case *GetSmallImage:
		err = t.expectPicture(picture, c.Image, true)
	}
	return t, err
}

func describePicture(number uint8, numbered, small bool) string {
	s := "large picture"
	if small {
		s = "small picture"
	}
	if !numbered {
		return "a " + s
	}
	return fmt.Sprint(s, " ", number)
}

func (t *tally) expectPicture(a *ImageAssembler, number uint8, small bool) error {
	if len(a.pieces) > 0 && (a.Small != small || a.numbered && a.number != number) {
		return layer.Unfit("ImageAssembler", fault.None, "part of "+describePicture(a.number, a.numbered, a.Small), describePicture(number, true, small))
	}
	a.Small, a.number, a.numbered = small, number, true
	t.picture = a
	t.countPackets()
	return nil
}

func (t *tally) countPackets() {
	t.want = t.picture.Total()
	t.got = t.want - len(t.picture.Missing())
}

func (t *tally) complete() bool { return t.want > 0 && t.got >= t.want }

// decode returns the reply in a frame. It returns nil for the beacon, for a reply to
// another command, and for what is not the satellite's.
func (t *tally) decode(frame []byte) satcodec.Message {
	m, err := DecodeReply(t.command, frame)
	if err != nil {
		if other, err := Decode(frame); err == nil && !bytes.Equal(frame, t.frame) {
			t.stray = other
		}
		return nil
	}
	if t.isBeacon(m) {
		return nil
	}
	return m
}

// isBeacon reports whether a message is the one that the satellite sends unasked.
func (t *tally) isBeacon(m satcodec.Message) bool {
	_, isName := m.(*Name)
	return isName && t.command.Number() != DisableBeacon{}.Number()
}

// isAnyReply reports whether a frame may answer this command or another.
func (t *tally) isAnyReply(frame []byte) bool {
	m, err := DecodeReply(t.command, frame)
	if err != nil {
		m, err = Decode(frame)
	}
	return err == nil && !t.isBeacon(m)
}

// add counts a reply, and reports whether it is new.
func (t *tally) add(reply satcodec.Message) (fresh bool, err error) {
	if packet, ok := reply.(*ImagePacket); ok {
		return t.addPacket(packet)
	}
	frame, err := Encode(reply)
	// Empty samples have no readings, and all look alike, so each of them counts.
	if err != nil || t.seen[string(frame)] && len(reply.AppendReadings(nil)) > 0 {
		return false, err
	}
	t.seen[string(frame)] = true
	t.got++
	if count, ok := reply.(*OrbitCount); ok {
		t.want = 1 + framesFor(int(count.Count), len(Orbit{}.Samples))
	}
	return true, nil
}

func (t *tally) addPacket(p *ImagePacket) (fresh bool, err error) {
	fresh = t.picture.pieces[int(p.Index)] == nil
	if err := t.picture.Add(p); err != nil {
		t.mixed = true
		return false, fmt.Errorf("the packets are not all of one picture, so the new ones are not kept: %w", err)
	}
	if p.Index == 0 {
		t.countPackets() // the header gives the size
	} else if fresh && int(p.Index) < t.want {
		t.got++
	}
	return fresh, nil
}

// outcome returns the error that the caller gets, when the wait has ended with err.
func (t *tally) outcome(err error) error {
	if t.complete() {
		return err
	}
	e := &IncompleteError{Command: t.command, Got: t.got, Want: t.want, Stray: t.stray, Err: err, withheld: t.withheld}
	if t.picture != nil {
		e.Missing = t.picture.Missing()
	}
	return e
}
