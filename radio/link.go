package radio

import (
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
)

// DefaultLinks returns the library's links. A nil *link.Set stands for them, wherever this
// package or package station takes one.
func DefaultLinks() *link.Set { return defaultLinks() }

var defaultLinks = sync.OnceValue(func() *link.Set {
	set, err := link.NewSet(ourLinks()...)
	if err != nil {
		panic(err) // no input has a part in it, and every test would fail
	}
	return set
})

func orDefault(links *link.Set) *link.Set {
	if links == nil {
		return DefaultLinks()
	}
	return links
}

// A Link is the part of a [link.Link] that serves a file of symbols.
type Link struct {
	Name satcodec.Format
	// Encode returns a frame's channel bits, packed most significant first.
	Encode           func(frame []byte) (bits []byte, err error)
	NewDeframer      func() fec.Deframer
	MinSize, MaxSize int // of a frame
}

// LinkOf returns the part of a link that serves a file of symbols.
func LinkOf(l link.Link) Link {
	newDeframer := func() fec.Deframer { return l.NewDeframer(link.Options{}) }
	return Link{Name: l.Name, Encode: l.Encode, NewDeframer: newDeframer, MinSize: l.MinSize, MaxSize: l.MaxSize}
}

// Links returns the links of the five satellites' telemetry: ax100, ao40, g3ruh and hdlc.
// [DefaultLinks] has all.
func Links() []Link {
	var links []Link
	for _, l := range telemetryLinks() {
		links = append(links, LinkOf(l))
	}
	return links
}

// LookupLink returns the default link of a name, or an [satcodec.ErrUnknown] error.
func LookupLink(name satcodec.Format) (Link, error) {
	l, err := DefaultLinks().Lookup(name)
	if err != nil {
		return Link{}, err
	}
	return LinkOf(l), nil
}

// CarriesAX25 reports whether the default link of this name is one that AX.25 travels on.
func (l Link) CarriesAX25() bool {
	whole, err := DefaultLinks().Lookup(l.Name)
	return err == nil && whole.CarriesAX25
}
