package link

import (
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Set is links that can be looked up by name. It does not change, and is safe for
// concurrent use. [github.com/satcodec/satcodec/radio.DefaultLinks] returns the library's.
//
// Where two links find a frame in the same symbols, the earlier one names it.
type Set struct{ links []Link }

// NewSet returns the set of some links, or the error of one that is not valid.
func NewSet(links ...Link) (*Set, error) { return new(Set).With(links...) }

// With returns a set that has further links. One with the name of another replaces that.
func (s *Set) With(links ...Link) (*Set, error) {
	all := slices.Clone(s.links)
	for _, l := range links {
		if err := l.Validate(); err != nil {
			return nil, err
		}
		at := slices.IndexFunc(all, func(other Link) bool { return other.Name == l.Name })
		if at >= 0 {
			all[at] = l
		} else {
			all = append(all, l)
		}
	}
	return &Set{links: all}, nil
}

// Links returns the links, in their order.
func (s *Set) Links() []Link { return slices.Clone(s.links) }

// Names returns the names of the links, in their order.
func (s *Set) Names() []satcodec.Format {
	names := make([]satcodec.Format, len(s.links))
	for i, l := range s.links {
		names[i] = l.Name
	}
	return names
}

// Signals returns the usual signals of every link that is not unchecked.
func (s *Set) Signals() (signals []satcodec.Signal) {
	for _, l := range s.links {
		if !l.Unchecked {
			signals = append(signals, l.Signals()...)
		}
	}
	return signals
}

// Lookup returns the link of a name, or an [satcodec.ErrUnknown] error.
func (s *Set) Lookup(name satcodec.Format) (Link, error) {
	for i := range s.links {
		if s.links[i].Name == name {
			return s.links[i], nil
		}
	}
	return Link{}, fault.Layer("radio").New(satcodec.ErrUnknown, "link", fault.None, fault.Quote(name), fmt.Sprint("one of ", s.Names()))
}
