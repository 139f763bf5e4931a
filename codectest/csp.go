package codectest

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
)

// FormatCSP2 names version 2 of CSP, since a packet does not show its version.
// The vectors of [csp.Format] are of version 1.
const FormatCSP2 satcodec.Format = "csp2"

const cspCRCSize = 4

// A cspLayer is CSP of one version, with one coverage of its CRC.
type cspLayer struct {
	codec      csp.Codec
	headerSize int
}

func cspSubject(format satcodec.Format, codec csp.Codec) *subject {
	c := cspLayer{codec: codec, headerSize: codec.Version.HeaderSize()}
	return &subject{format: format, templates: c.templates, inspect: c.inspect, seal: c.seal, damage: c.damage, cut: c.cut}
}

// hasCRC reports whether a packet ends in a CRC that XTEA does not hide.
func (c cspLayer) hasCRC(packet []byte) bool {
	flags := csp.Flags(packet[c.headerSize-1])
	return flags&csp.CRC != 0 && flags&csp.XTEA == 0
}

func (c cspLayer) templates(*random) []template {
	packet := func(typeName, variant string, flags csp.Flags, size int) template {
		p := &csp.Packet{Header: csp.Header{Flags: flags}, Data: make([]byte, size)}
		return template{typeName: typeName, variant: variant, content: ignoreError(c.codec.Append(nil, p))}
	}
	return []template{
		packet("Plain", "", 0, 16),
		packet("CRC", "", csp.CRC, 16),
		realisticOnly(packet("Plain", "with no data", 0, 0)),
		realisticOnly(packet("CRC", "with no data", csp.CRC, 0)),
		realisticOnly(packet("Plain", "that is a fragment", csp.Fragment, 200)),
	}
}

func (c cspLayer) inspect(_ string, content []byte) (view, error) {
	p, err := c.codec.Decode(content)
	if err != nil {
		return view{}, err
	}
	b := newViewBuilder("Plain", content)
	b.number("Header.Priority", 2)
	flagBits := 8
	if c.codec.Version == csp.V2 {
		b.number("Header.Destination", 14)
		b.number("Header.Source", 14)
		flagBits = 6
	} else {
		b.number("Header.Source", 5)
		b.number("Header.Destination", 5)
	}
	b.number("Header.DestinationPort", 6)
	b.number("Header.SourcePort", 6)
	b.fixed("Header.Flags", flagBits)
	b.payload("Data", len(p.Data))
	if p.Header.Flags&csp.CRC != 0 {
		b.typeName = "CRC"
	}
	if p.Header.Flags&^csp.CRC != 0 {
		b.doubt = "its flags ask for more than a CRC"
	}
	return b.view, nil
}

func (c cspLayer) seal(content []byte) []byte {
	content = padded(content, c.headerSize)
	if !c.hasCRC(content) {
		return content
	}
	content = padded(content, c.headerSize+cspCRCSize)
	p := &csp.Packet{
		Header: ignoreError(c.codec.Version.DecodeHeader(content)),
		Data:   content[c.headerSize : len(content)-cspCRCSize],
	}
	return ignoreError(c.codec.Append(nil, p))
}

func (c cspLayer) damage(r *random, frame []byte) []judgedFrame {
	if !c.hasCRC(frame) {
		return nil
	}
	crcAt := len(frame) - cspCRCSize
	all := append(leftovers(frame, Reject),
		wrongBit(r, frame, crcAt, len(frame), "the CRC"),
		wrongBit(r, frame, c.headerSize, crcAt, "the data"),
	)
	if c.codec.Coverage == csp.CoverHeaderAndData {
		flagsAt := c.headerSize - 1 // a wrong flag could turn the CRC off
		all = append(all, wrongBit(r, frame, 0, flagsAt, "the header"))
	}
	return all
}

func (c cspLayer) cut(frame []byte, n int) Verdict {
	if n >= c.headerSize && !c.hasCRC(frame) {
		return stillValid
	}
	return Reject
}
