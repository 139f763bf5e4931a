// Package satyaml reads the downlinks of a satellite from a SatYAML file, the form in which
// gr-satellites describes them.
//
//	name: MySat
//	transmitters:
//	  9k6 downlink:
//	    modulation: FSK
//	    baudrate: 9600
//	    framing: AX.25 G3RUH
//
// Only name and transmitters are read, and no server that a file names is ever contacted.
// docs/satyaml.md lists the framings and the keys.
package satyaml

import (
	"errors"
	"io"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio"
)

const layer fault.Layer = "satyaml"

// mostTransmitters bounds the demodulators and links that a file can ask for.
const mostTransmitters = 256

// A Satellite is what a file says of a satellite's downlinks.
type Satellite struct {
	Name string // as the file has it, so it is not escaped
	// Signals are the downlinks, in the file's order and without duplicates. There is at least one.
	Signals []satcodec.Signal
	// Links has the link of each signal: the set that was given, and any link that the file configures.
	Links *link.Set
	// Missing has an error for each downlink that is not supported, with its line and the reason.
	Missing []error
}

// Read reads a file of up to 1 MiB. A nil set of links stands for [radio.DefaultLinks].
//
// A framing that the library lacks is looked up in the set by its name, in any case, and with
// hyphens for its spaces and full stops. So a link named 3cat-1 serves the framing 3CAT-1.
//
// It is an error if the file is malformed, if a value is out of range, or if no downlink is
// supported. The error names the line.
func Read(r io.Reader, links *link.Set) (*Satellite, error) {
	file, err := readDocument(r)
	if err != nil {
		return nil, err
	}
	name, err := file.requiredText("name")
	if err != nil {
		return nil, err
	}
	transmitters, err := file.requiredMapping("transmitters")
	if err != nil {
		return nil, err
	}
	if count := len(transmitters.keys); count == 0 || count > mostTransmitters {
		return nil, errorAt(transmitters.line, "transmitters", satcodec.ErrRange, fault.Count(count, "downlink"), between(1, mostTransmitters))
	}
	if links == nil {
		links = radio.DefaultLinks()
	}
	s := &Satellite{Name: name, Links: links}
	for _, key := range transmitters.keys {
		if err := s.add(transmitters, key); err != nil {
			return nil, err
		}
	}
	if len(s.Signals) == 0 {
		none := errorAt(transmitters.line, "transmitters", satcodec.ErrUnknown, "no downlink that is supported", "at least one")
		return nil, errors.Join(none, errors.Join(s.Missing...))
	}
	return s, nil
}

// add puts a transmitter into Signals or into Missing.
func (s *Satellite) add(transmitters mapping, name string) error {
	keys, err := transmitters.requiredMapping(name)
	if err != nil {
		return err
	}
	signal, links, err := transmitter{name: name, mapping: keys}.signal(s.Links)
	var lack unsupported
	if errors.As(err, &lack) {
		s.Missing = append(s.Missing, lack.error)
		return nil
	}
	if err != nil {
		return err
	}
	s.Links = links
	if !slices.Contains(s.Signals, signal) {
		s.Signals = append(s.Signals, signal)
	}
	return nil
}
