package schema

import (
	"slices"
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Family is a satellite whose frames have several trees: one for each root of its telemetry, and
// one for each command. It is safe for concurrent use.
type Family struct {
	Telemetry, Commands []*Definition
	// Claims reports whether a frame says of itself that it is a command, or that it is telemetry.
	Claims func(frame []byte) (isCommand, isTelemetry bool)
	// Advice says how to choose among trees that fit a frame equally.
	Advice string
	// Faults are those of the definition that spoil only a part of it.
	Faults []error

	types func() []satcodec.MessageType
}

// Satellite returns the family as the rest of the library takes it. It must have a definition.
func (f *Family) Satellite() satcodec.Satellite {
	f.types = sync.OnceValue(f.listTypes)
	s := f.all()[0].Satellite()
	s.Definition, s.Decode, s.Messages, s.Seal = f, f.decode, f.messages, f.seal
	s.Resembles = func(frame []byte) bool {
		_, err := f.decode(frame)
		return err == nil
	}
	return s
}

func (f *Family) all() []*Definition { return slices.Concat(f.Telemetry, f.Commands) }

// decode takes a frame as telemetry unless it says otherwise. What is no telemetry may still be a
// command, if it has some of that command's constants.
func (f *Family) decode(frame []byte) (satcodec.Message, error) {
	isCommand, isTelemetry := f.Claims(frame)
	if len(f.Telemetry) == 0 || isCommand {
		fits := bestOf(f.Commands, frame, true)
		if len(fits) > 0 || len(f.Telemetry) == 0 {
			return f.sole(fits, frame)
		}
	}
	m, err := f.decodeTelemetry(frame)
	if err == nil || isTelemetry || isCommand {
		return m, err
	}
	if fits := bestOf(f.Commands, frame, true); len(fits) > 0 && fits[0].checkedBits > 0 {
		return f.sole(fits, frame)
	}
	return nil, err
}

func (f *Family) decodeTelemetry(frame []byte) (satcodec.Message, error) {
	if len(f.Telemetry) > 1 {
		if fits := bestOf(f.Telemetry, frame, false); len(fits) > 0 {
			return f.sole(fits, frame)
		}
	}
	return f.Telemetry[0].decode(frame)
}

// A candidate is a tree that takes a frame.
type candidate struct {
	message     *Message
	checkedBits int
	isWhole     bool // it leaves no bytes over
}

func (c candidate) score() int {
	if c.isWhole {
		return 2*c.checkedBits + 1
	}
	return 2 * c.checkedBits
}

// bestOf returns the trees that have checked the most of a frame, and of those any that take all of it.
func bestOf(trees []*Definition, frame []byte, mustBeWhole bool) (best []candidate) {
	for _, d := range trees {
		c := d.try(frame)
		switch {
		case c.message == nil || mustBeWhole && !c.isWhole:
		case len(best) == 0 || c.score() > best[0].score():
			best = append(best[:0], c)
		case c.score() == best[0].score():
			best = append(best, c)
		}
	}
	return best
}

// sole returns an error unless there is just one candidate.
func (f *Family) sole(fits []candidate, frame []byte) (satcodec.Message, error) {
	if len(fits) == 1 {
		return fits[0].message, nil
	}
	layer := f.all()[0].layer
	if len(fits) == 0 {
		return nil, layer.New(satcodec.ErrUnknown, "", fault.None, fault.Bytes(len(frame)), "one of the satellite's commands")
	}
	var names []string
	for _, c := range fits {
		names = append(names, c.message.typeName)
	}
	return nil, layer.New(satcodec.ErrUnknown, "", fault.None, "a frame that may be "+listOfChoices(names), f.Advice)
}

func (d *Definition) try(frame []byte) candidate {
	if !d.screen.hasRequired(frame) {
		return candidate{}
	}
	m := d.borrow()
	defer d.machines.Put(m)
	m.decode(d, frame, false)
	if m.failed {
		return candidate{}
	}
	c := candidate{message: &Message{definition: d}, checkedBits: m.checkedBits, isWhole: m.streams[0].position() == len(frame)}
	c.message.take(m)
	return c
}

// seal mends a frame for the tree that it comes nearest to.
func (f *Family) seal(frame []byte) []byte {
	if _, err := f.decode(frame); err == nil {
		return frame
	}
	const mostTried = 8
	trees := f.all()
	progress := map[*Definition]int{}
	for _, d := range trees {
		progress[d] = d.progressIn(frame)
	}
	slices.SortStableFunc(trees, func(a, b *Definition) int { return progress[b] - progress[a] })
	for _, d := range trees[:min(len(trees), mostTried)] {
		sealed := d.seal(slices.Clone(frame))
		if slices.Contains(f.Commands, d) {
			sealed = d.withoutRest(sealed)
		}
		if _, err := f.decode(sealed); err == nil {
			return sealed
		}
	}
	return frame
}

// progressIn returns how many bits of a frame pass the tree's checks before one fails.
func (d *Definition) progressIn(frame []byte) int {
	m := d.borrow()
	defer d.machines.Put(m)
	m.parse(d, frame, false)
	return m.checkedBits
}

func (d *Definition) withoutRest(frame []byte) []byte {
	m := d.borrow()
	defer d.machines.Put(m)
	m.parse(d, frame, false)
	return frame[:m.streams[0].position()]
}

// Types implements [satcodec.Definition].
func (f *Family) Types() []satcodec.MessageType { return f.types() }

func (f *Family) listTypes() (types []satcodec.MessageType) {
	for _, d := range f.all() {
		types = append(types, d.Types()...)
	}
	return types
}

// Unreadable names the first part of the telemetry that gives no readings, with the reason, or is empty.
func (f *Family) Unreadable() string {
	for _, d := range f.Telemetry {
		if d.faulty != nil {
			return d.faulty.Name + d.faulty.faultNote()
		}
	}
	return ""
}

// New implements [satcodec.Definition].
func (f *Family) New(typeName string) satcodec.Message {
	for _, trees := range [][]*Definition{f.Telemetry, f.Commands} {
		for _, d := range trees {
			if m := d.New(typeName); m != nil {
				return m
			}
		}
	}
	return nil
}

// SampleFrames implements [satcodec.Definition]. It leaves out a frame that another tree would take.
func (f *Family) SampleFrames() (samples []satcodec.SampleFrame, unreached []string) {
	for _, d := range f.all() {
		own, missed := d.SampleFrames()
		reason := ""
		own = slices.DeleteFunc(own, func(s satcodec.SampleFrame) bool {
			m, err := f.decode(s.Frame)
			isTaken := err != nil || m.(*Message).definition != d
			if isTaken {
				reason = ", whose frames others fit as well"
			}
			return isTaken
		})
		if len(own) == 0 {
			missed = []string{d.root.Type.Source.String() + ": " + d.root.Name + reason + d.root.Type.faultNote()}
		}
		samples, unreached = append(samples, own...), append(unreached, missed...)
	}
	return samples, unreached
}

func (f *Family) messages() []satcodec.Message {
	samples, _ := f.SampleFrames()
	return firstOfEachType(samples, f.decode)
}

// Evidence implements [satcodec.Definition].
func (f *Family) Evidence(frame []byte) (most int) {
	for _, trees := range [][]*Definition{f.Telemetry, f.Commands} {
		for _, d := range trees {
			most = max(most, d.Evidence(frame))
		}
	}
	return most
}
