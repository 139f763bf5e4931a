package inspect

import (
	"encoding/hex"
	"fmt"

	"github.com/satcodec/satcodec/csp"
)

const (
	crcSize    = 4
	knownFlags = csp.CRC | csp.RDP | csp.XTEA | csp.HMAC | csp.Fragment
)

// readPackets takes CSP or a space packet. With guess, it shows a CSP header that
// nothing proves. Inside AX.25 that would be wrong more often than right.
func readPackets(b []byte, guess bool) Layers {
	if layers := readProvenCSP(b); layers != nil {
		return layers
	}
	if layers := readSpacePacket(b, 0); layers.Proven() {
		return layers
	}
	for _, version := range versionsThatFit(b) {
		h, err := version.DecodeHeader(b)
		// A flag that claims a CRC speaks against the header, unless XTEA hides the CRC.
		if err != nil || h.Flags&^knownFlags != 0 || h.Flags&(csp.CRC|csp.XTEA) == csp.CRC {
			continue
		}
		l := cspLayer(version, h)
		l.Evidence = "no CRC covers it, and most strings of " + decimal(version.HeaderSize()) + " bytes parse as such a header"
		layers := withTrailers(l, h.Flags, b[version.HeaderSize():])
		if version == csp.V2 && !layers.Proven() {
			layers[0].sender = "" // chance would give thousands of its nodes
		}
		if guess || layers.Proven() {
			return layers
		}
	}
	return readData(b)
}

// versions are in the order of their headers' sizes.
var versions = [...]csp.Version{csp.V1, csp.V2}

func versionsThatFit(b []byte) []csp.Version {
	n := 0
	for n < len(versions) && versions[n].HeaderSize() <= len(b) {
		n++
	}
	return versions[:n]
}

func readProvenCSP(b []byte) Layers {
	type match struct {
		version  csp.Version
		header   csp.Header
		coverage csp.Coverage
	}
	var matches []match
	for _, version := range versionsThatFit(b) {
		h, err := version.DecodeHeader(b)
		coverage, found := provingCRC(version, b)
		if err == nil && found {
			matches = append(matches, match{version, h, coverage})
		}
	}
	if len(matches) == 0 {
		return nil
	}
	// A CRC over the header holds for both versions, and then the flags must decide.
	m := matches[0]
	if len(matches) > 1 && flagsFavourV2(m.header.Flags, matches[1].header.Flags) {
		m = matches[1]
	}
	l := cspLayer(m.version, m.header)
	l.Proven, l.Evidence = true, "its CRC over the data"
	covers := "data"
	if m.coverage == csp.CoverHeaderAndData {
		l.Evidence, covers = "its CRC over header and data, which does not show the version", "header and data"
	}
	l.add("CRC covers", covers)
	packet := b[:len(b)-crcSize]
	if hasSecondCRC(m.version, m.header.Flags, packet) {
		l.add("CRCs", "2: the packet's, and then that of libcsp's KISS interface")
		packet = packet[:len(packet)-crcSize]
	}
	return withTrailers(l, m.header.Flags, packet[m.version.HeaderSize():])
}

// provingCRC is [csp.Version.FindCRC], but for the CRC of no data. That is 0, which
// cannot be told from four bytes of zeros.
func provingCRC(version csp.Version, packet []byte) (csp.Coverage, bool) {
	coverage, found := version.FindCRC(packet)
	coversNothing := coverage == csp.CoverData && len(packet) == version.HeaderSize()+crcSize
	return coverage, found && !coversNothing
}

// hasSecondCRC is given a packet without its last CRC. libcsp's KISS interface adds
// that one to every packet, after any that the flags ask for.
func hasSecondCRC(version csp.Version, flags csp.Flags, packet []byte) bool {
	_, found := provingCRC(version, packet)
	return found && flags&csp.CRC != 0
}

// flagsFavourV2 compares the flags that the two versions find in the same bytes.
func flagsFavourV2(v1, v2 csp.Flags) bool {
	onlyV2ClaimsCRC := v1 != 0 && v1&csp.CRC == 0 && v2&^csp.RDP == csp.CRC
	onlyV2IsKnown := v1&^knownFlags != 0 && v2&^knownFlags == 0
	return onlyV2ClaimsCRC || onlyV2IsKnown
}

func cspLayer(version csp.Version, h csp.Header) Layer {
	l := Layer{Name: "CSP v" + decimal(version)}
	l.summary = l.Name + " from " + endpoint(h.Source, h.SourcePort) + " to " + endpoint(h.Destination, h.DestinationPort)
	l.sender = "CSP node " + decimal(h.Source)
	l.add("priority", decimal(h.Priority))
	l.add("source", decimal(h.Source))
	l.add("source port", decimal(h.SourcePort))
	l.add("destination", decimal(h.Destination))
	l.add("destination port", decimal(h.DestinationPort))
	l.add("flags", h.Flags.String())
	return l
}

func endpoint(node uint16, port uint8) string {
	return "node " + decimal(node) + " port " + decimal(port)
}

// withTrailers adds the trailers that the flags announce, and the layers inside.
func withTrailers(l Layer, flags csp.Flags, data []byte) Layers {
	const hmacSize = 4
	if flags&csp.XTEA != 0 {
		return around(l, readData(data)) // all of it is encrypted
	}
	if end := len(data) - hmacSize; flags&csp.HMAC != 0 && end >= 0 {
		l.add("HMAC", hex.EncodeToString(data[end:]))
		data = data[:end]
	}
	if payload, t, err := csp.CutRDP(data); flags&csp.RDP != 0 && err == nil {
		l.add("RDP", fmt.Sprintf("%v, sequence %d, acknowledgement %d", t.Flags, t.Sequence, t.Acknowledgement))
		data = payload
	}
	if payload, t, err := csp.CutFragment(data); flags&csp.Fragment != 0 && err == nil {
		l.add("fragment", fmt.Sprintf("at %d of %d bytes", t.Offset, t.Total))
		data = payload
	}
	// A mission may put a short header of its own before a space packet.
	const longestHeader = 8
	for offset := 0; offset <= min(longestHeader, len(data)); offset++ {
		if inner := readSpacePacket(data, offset); inner.Proven() {
			return around(l, inner)
		}
	}
	return around(l, readData(data))
}
