package cli

import (
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/layout"
	"github.com/satcodec/satcodec/station"
)

// wrappingFlags say what a command is wrapped in.
type wrappingFlags struct {
	addresses       addressFlags
	crc             bool
	codec           csp.Codec
	tc              *tc.Frame
	tcFECF          *bool // nil to follow -fecf
	cltu, randomize bool
	fillLength      bool
	kissPort        uint8
}

func (f *wrappingFlags) declare(flags *flag.FlagSet) {
	f.addresses.declare(flags)
	flags.BoolVar(&f.crc, "crc", false, "for CSP, set the CRC flag and append the CRC")
	flags.BoolVar(&f.codec.KISS, "kiss-crc", false, "for CSP, append the CRC that libcsp's own KISS interface expects")
	flags.Func("csp-version", "for CSP, the header's `version`: 1, or 2 as libcsp 2 sends it (default 1)", f.setCSPVersion)
	flags.Func("tc", "wrap the command in a TC frame of type BD for `SPACECRAFT:CHANNEL[:MAP]`; a MAP adds a segment header", f.setTC)
	flags.BoolFunc("tc-fecf", "with -tc, whether the TC frame ends in a check word, where that differs from -fecf", f.setTCFECF)
	flags.BoolVar(&f.cltu, "cltu", false, "with -tc, wrap the frame in a CLTU")
	flags.BoolVar(&f.randomize, "randomize", false, "with -cltu, randomize the frame")
	flags.BoolVar(&f.fillLength, "fill-length", false, "fill in a space packet's length, where the definition leaves it at zero")
	flags.Func("kiss-port", "with -send or -to kiss, the TNC's `port` (default 0)", f.setKISSPort)
}

func (f *wrappingFlags) setCSPVersion(text string) error {
	switch text {
	case "1":
		f.codec.Version = csp.V1
	case "2":
		f.codec.Version = csp.V2
	default:
		return errors.New("want 1 or 2")
	}
	return nil
}

func (f *wrappingFlags) setKISSPort(text string) error {
	const portBits = 4
	port, err := parseNumber(text, portBits)
	if err != nil {
		return errors.New("want 0 to 15")
	}
	f.kissPort = uint8(port)
	return nil
}

func (f *wrappingFlags) setTCFECF(text string) error {
	has, err := strconv.ParseBool(text)
	f.tcFECF = &has
	return err
}

func (f *wrappingFlags) setTC(text string) error {
	numbers, ok := parseNumbers(text, tc.MaxSpacecraft, tc.MaxChannel, tc.MaxMAP)
	if !ok || len(numbers) < 2 {
		return fmt.Errorf("want SPACECRAFT:CHANNEL or SPACECRAFT:CHANNEL:MAP, of at most %d:%d:%d", tc.MaxSpacecraft, tc.MaxChannel, tc.MaxMAP)
	}
	f.tc = &tc.Frame{Header: tc.Header{Bypass: true, Spacecraft: numbers[0], Channel: uint8(numbers[1])}}
	if len(numbers) > 2 {
		f.tc.Segment = tc.Segment{Flags: ccsds.Unsegmented, MAP: uint8(numbers[2])}
	}
	return nil
}

// parseNumbers reads numbers with colons between, each up to its limit. The later ones may be left out.
func parseNumbers(text string, limits ...uint64) (numbers []uint16, ok bool) {
	for i, part := range strings.Split(text, ":") {
		n, err := parseNumber(part, 16)
		if err != nil || i >= len(limits) || n > limits[i] {
			return nil, false
		}
		numbers = append(numbers, uint16(n))
	}
	return numbers, true
}

// wrapping returns the layers for a satellite's message. fecf is the flag that -transfer shares.
func (f *wrappingFlags) wrapping(s satcodec.Satellite, m satcodec.Message, fecf bool) (w station.Wrapping, err error) {
	w = station.Wrapping{FillLength: f.fillLength, CSPCodec: f.codec, TC: f.tc, KISSPort: f.kissPort}
	if f.tcFECF != nil {
		fecf = *f.tcFECF
	}
	w.TCCodec = tc.Codec{FECF: fecf, Segments: f.tc != nil && f.tc.Segment != tc.Segment{}}
	if f.cltu {
		w.CLTU = &tc.CLTU{Randomized: f.randomize}
	}
	hasCSPFlags := f.crc || f.codec.KISS || f.codec.Version != 0
	callSigns, nodes, err := f.addresses.routes(s)
	switch {
	case err != nil:
	case nodes != route{}:
		w.CSP, err = f.cspHeader(nodes, m)
	case hasCSPFlags:
		err = errors.New("-crc, -kiss-crc and -csp-version are for csp, or for -source NODE -destination NODE:PORT")
	}
	if err == nil && callSigns != (route{}) {
		w.AX25, err = callSigns.ax25Header()
	}
	return w, err
}

// cspHeader starts from the message's own header, if it has one.
func (f *wrappingFlags) cspHeader(nodes route, m satcodec.Message) (*csp.Header, error) {
	const lastNode, lastPort = 16383, 63
	const normalPriority, firstFreePort = 2, 32
	source, sourceOK := parseNumbers(nodes.source, lastNode, lastPort)
	destination, destinationOK := parseNumbers(nodes.destination, lastNode, lastPort)
	header := csp.Header{Priority: normalPriority, SourcePort: firstFreePort}
	_, own := layout.OwnHeaders(m)
	switch {
	case !sourceOK || !destinationOK:
		return nil, errNodes
	case own.CSP != nil && (f.crc || f.codec.Version != 0):
		return nil, errors.New("-crc and -csp-version do not apply, since the command is a whole CSP packet already")
	case own.CSP != nil:
		header = *own.CSP
	case len(destination) == 1:
		return nil, fmt.Errorf("CSP needs the satellite's port: -destination %d:PORT", destination[0])
	case f.crc:
		header.Flags = csp.CRC
	}
	header.Source, header.Destination = source[0], destination[0]
	if len(source) > 1 {
		header.SourcePort = uint8(source[1])
	}
	if len(destination) > 1 {
		header.DestinationPort = uint8(destination[1])
	}
	return &header, nil
}
