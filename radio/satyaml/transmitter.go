package satyaml

import (
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio"
)

// A transmitter is one downlink of a file.
type transmitter struct {
	name string
	mapping
}

// An unsupported is the error of a downlink that the file states well, and the library lacks.
type unsupported struct{ error }

// lacks says that the value of a key is not supported.
func (t transmitter) lacks(key, want string) error {
	found := "the " + key + " " + fault.Quote(t.text(key))
	return unsupported{errorAt(t.entries[key].line, "downlink "+fault.Quote(t.name), satcodec.ErrUnknown, found, want)}
}

func modulations() map[string]satcodec.Modulation {
	return map[string]satcodec.Modulation{
		"FSK":          satcodec.FSK,
		"FSK subaudio": satcodec.FSK,
		"AFSK":         satcodec.AFSK,
		"BPSK":         satcodec.BPSK,
		"DBPSK":        satcodec.DBPSK,
	}
}

// signal returns the transmitter's signal, and a set that has its link beside the given ones.
func (t transmitter) signal(links *link.Set) (satcodec.Signal, *link.Set, error) {
	signal, err := t.keying()
	if err != nil {
		return signal, nil, err
	}
	l, err := t.link(links)
	if err != nil {
		return signal, nil, err
	}
	signal.Link = l.Name
	if _, err := links.Lookup(l.Name); err != nil {
		links, err = links.With(l)
		if err != nil {
			return signal, nil, t.claim(err)
		}
	}
	if err := radio.ValidateSignalIn(links, signal); err != nil {
		return signal, nil, t.claim(err)
	}
	return signal, links, nil
}

// claim gives the transmitter's line and name to the error of a modem or a link.
func (t transmitter) claim(err error) error {
	cause := fault.As(err)
	if cause == nil {
		return err
	}
	return errorAt(t.line, "downlink "+fault.Quote(t.name)+": "+cause.Field, cause.Kind, cause.Found, cause.Want)
}

// keying returns the signal without its link.
func (t transmitter) keying() (s satcodec.Signal, err error) {
	modulation, err := t.requiredText("modulation")
	if err != nil {
		return s, err
	}
	s.Baud, err = t.requiredPositive("baudrate")
	if err != nil {
		return s, err
	}
	s.Modulation, _ = lookUp(modulations(), modulation)
	switch s.Modulation {
	case "":
		err = t.lacks("modulation", "FSK, FSK subaudio, AFSK, BPSK or DBPSK")
	case satcodec.AFSK:
		s.Mark, s.Space, err = t.tones()
	case satcodec.FSK:
		s.Index, err = t.index(s.Baud)
	}
	return s, err
}

func (t transmitter) tones() (mark, space float64, err error) {
	middle, err := t.requiredPositive("af_carrier")
	if err != nil {
		return 0, 0, err
	}
	deviation, err := t.requiredNumber("deviation")
	return middle + deviation, middle - deviation, err
}

// index returns the modulation index, or 0 if the file does not state the deviation.
func (t transmitter) index(baud float64) (float64, error) {
	if !t.has("deviation") {
		return 0, nil
	}
	deviation, err := t.requiredNumber("deviation")
	return 2 * math.Abs(deviation) / baud, err
}
