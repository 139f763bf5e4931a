package cli

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
)

// addressFlags are the values of -source and -destination, in the order given.
type addressFlags struct{ sources, destinations []string }

// A route is a source and a destination of one kind: call signs, or CSP's nodes.
type route struct{ source, destination string }

func (f *addressFlags) declare(flags *flag.FlagSet) {
	flags.Func("source", "your call sign, or for CSP your `NODE[:PORT]`; give it twice for both", appendTo(&f.sources))
	flags.Func("destination", "the satellite's call sign, or for CSP its `NODE[:PORT]`; give it twice for both", appendTo(&f.destinations))
}

func appendTo(list *[]string) func(string) error {
	return func(value string) error {
		*list = append(*list, value)
		return nil
	}
}

// last returns the last value of each flag.
func (f *addressFlags) last() (r route) {
	for _, source := range f.sources {
		r.source = source
	}
	for _, destination := range f.destinations {
		r.destination = destination
	}
	return r
}

func (f *addressFlags) isRepeated() bool { return len(f.sources) > 1 || len(f.destinations) > 1 }

// routes parts the values into call signs and nodes. Of several of one kind, the last holds.
func (f *addressFlags) routes(s satcodec.Satellite) (callSigns, nodes route, err error) {
	if !f.namesNodes(s) {
		return f.last(), route{}, nil
	}
	callSigns.source, nodes.source = lastOfEachKind(f.sources)
	callSigns.destination, nodes.destination = lastOfEachKind(f.destinations)
	if nodes.source == "" || nodes.destination == "" {
		return callSigns, nodes, errNodes
	}
	if (callSigns.source == "") != (callSigns.destination == "") {
		return callSigns, nodes, errors.New("for CSP inside AX.25, -source and -destination each need a call sign as well as a node")
	}
	return callSigns, nodes, nil
}

var errNodes = errors.New("for CSP, -source and -destination are each NODE or NODE:PORT, of at most 31:63, or 16383:63 in version 2")

// namesNodes reports whether any of the values are CSP's.
func (f *addressFlags) namesNodes(s satcodec.Satellite) bool {
	if isPainani(s) { // whose call signs may be digits, and take the place of earlier values
		return hasPort(f.last().source) || hasPort(f.last().destination)
	}
	bothHaveNodes := slices.ContainsFunc(f.sources, isNode) && slices.ContainsFunc(f.destinations, isNode)
	mayHaveBothKinds := f.isRepeated() && slices.ContainsFunc(f.all(), isNode)
	return bothHaveNodes || mayHaveBothKinds || f.hasPorts()
}

func (f *addressFlags) all() []string { return slices.Concat(f.sources, f.destinations) }

func (f *addressFlags) hasPorts() bool { return slices.ContainsFunc(f.all(), hasPort) }

func hasPort(address string) bool { return strings.Contains(address, ":") }

func isNode(address string) bool {
	_, err := parseNumber(address, 16)
	return err == nil || hasPort(address)
}

func lastOfEachKind(addresses []string) (callSign, node string) {
	for _, address := range addresses {
		if isNode(address) {
			node = address
		} else {
			callSign = address
		}
	}
	return callSign, node
}

func (r route) ax25Header() (*ax25.Frame, error) {
	source, err := ax25.ParseAddress(strings.ToUpper(r.source))
	if err != nil {
		return nil, fmt.Errorf("-source: %w", err)
	}
	destination, err := ax25.ParseAddress(strings.ToUpper(r.destination))
	if err != nil {
		return nil, fmt.Errorf("-destination: %w", err)
	}
	return ax25.NewUI(destination, source, nil), nil
}
