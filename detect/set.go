package detect

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/uosat"
)

// A Set is the satellites that a [Decoder] knows. A nil *Set stands for the five
// of [Builtin]. A Set is safe for concurrent use.
type Set struct {
	satellites []satcodec.Satellite // those with a checksum first
	wanted     string               // what an error for an unknown frame wants
	hasOthers  bool                 // in Go, beyond the five

	// The same satellites, by whether they were loaded from a file.
	inGo, defined []satcodec.Satellite
	byCallSign    map[string][]*satcodec.Satellite // of those that were
}

// Builtin returns the library's five satellites, with the strongest evidence first.
func Builtin() []satcodec.Satellite {
	return []satcodec.Satellite{aistech.Satellite(), painani.Satellite(), uosat.Satellite(), eseo.Satellite(), origami.Satellite()}
}

var builtin struct {
	once sync.Once
	set  Set
}

// NewSet returns a set of exactly these satellites. Detection tries those that
// have a checksum first, and otherwise keeps their order. It is an error if a
// definition is not valid, if JSON would lose the content of a message, or if two
// satellites have the same name.
func NewSet(satellites ...satcodec.Satellite) (*Set, error) {
	var checked, unchecked []satcodec.Satellite
	for i, s := range satellites {
		if err := s.Validate(); err != nil {
			return nil, err
		}
		if err := validateJSON(&s); err != nil {
			return nil, err
		}
		sameName := func(other satcodec.Satellite) bool { return strings.EqualFold(string(other.Format), string(s.Format)) }
		if slices.ContainsFunc(satellites[:i], sameName) {
			return nil, layer.Syntax("satellites", fault.None, "two called "+fault.Quote(s.Format), "a different Format for each")
		}
		if s.Checksummed {
			checked = append(checked, s)
		} else {
			unchecked = append(unchecked, s)
		}
	}
	set := &Set{satellites: append(checked, unchecked...)}
	set.separateDefinitions()
	set.wanted = set.want()
	set.hasOthers = slices.ContainsFunc(set.inGo, isUsers)
	return set, nil
}

func (s *Set) separateDefinitions() {
	for _, one := range s.satellites {
		if one.Definition == nil {
			s.inGo = append(s.inGo, one)
		} else {
			s.defined = append(s.defined, one)
		}
	}
	s.byCallSign = map[string][]*satcodec.Satellite{}
	for i, one := range s.defined {
		for _, call := range append([]string{one.CallSign}, one.OtherCallSigns...) {
			if call != "" && !slices.Contains(s.byCallSign[call], &s.defined[i]) {
				s.byCallSign[call] = append(s.byCallSign[call], &s.defined[i])
			}
		}
	}
}

func (s *Set) hasDefinitions() bool { return s != nil && len(s.defined) > 0 }

// isUsers reports whether a satellite is none of the five, even if it has the name of one.
func isUsers(s satcodec.Satellite) bool {
	own := Messages(s.Format)
	return own == nil || reflect.TypeOf(own[0]) != reflect.TypeOf(s.Messages()[0])
}

// mayOverlap reports whether a frame may fit two of the satellites. The five differ in
// size or in checksum, so the first of them that fits is taken.
func (s *Set) mayOverlap() bool { return s != nil && s.hasOthers }

// want lists the formats for an error. A file may have millions of unknown frames.
func (s *Set) want() string {
	if s == nil {
		s = builtinSet()
	}
	if s.wanted != "" {
		return s.wanted
	}
	if len(s.defined) > 1 {
		return "evidence for one of " + fault.Count(len(s.satellites), "satellite") +
			"; name it with -sat (Decoder.Format), or bind its call sign with -define CALL=FILE (Satellite.CallSign)"
	}
	return fmt.Sprint("a frame of one of ", s.Formats())
}

func builtinSet() *Set {
	builtin.once.Do(func() {
		builtin.set.satellites = Builtin()
		builtin.set.wanted = builtin.set.want()
	})
	return &builtin.set
}

func (s *Set) all() []satcodec.Satellite {
	if s == nil {
		s = builtinSet()
	}
	return s.satellites
}

// Satellites returns the satellites, in the order in which they are tried.
func (s *Set) Satellites() []satcodec.Satellite { return slices.Clone(s.all()) }

// Formats returns the satellites' formats, in order of name.
func (s *Set) Formats() (formats []satcodec.Format) {
	for _, one := range s.all() {
		formats = append(formats, one.Format)
	}
	slices.Sort(formats)
	return formats
}

// Lookup returns the satellite of a format, or an [satcodec.ErrUnknown] error.
func (s *Set) Lookup(format satcodec.Format) (satcodec.Satellite, error) {
	found, err := s.find(format)
	if err != nil {
		return satcodec.Satellite{}, err
	}
	return found[0], nil
}

// find returns the satellite of a format, as a slice of one.
func (s *Set) find(format satcodec.Format) ([]satcodec.Satellite, error) {
	all := s.all()
	for i := range all {
		if all[i].Format == format {
			return all[i : i+1], nil
		}
	}
	return nil, layer.New(satcodec.ErrUnknown, "satellite", fault.None, fault.Quote(format), fmt.Sprint("one of ", s.Formats()))
}

// Formats returns the formats of the five satellites, in order of name.
func Formats() []satcodec.Format { return (*Set)(nil).Formats() }

// Messages returns a new message of each of a satellite's types, or nil if the
// format is not one of [Formats].
func Messages(format satcodec.Format) []satcodec.Message {
	s, err := (*Set)(nil).Lookup(format)
	if err != nil {
		return nil
	}
	return s.Messages()
}
