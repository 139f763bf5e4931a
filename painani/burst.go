package painani

import (
	"bytes"
	"maps"
	"slices"

	"github.com/satcodec/satcodec"
)

const (
	// The packets of a burst count up from 0. One whose first packet to be heard is below
	// burstSlack was heard from its start, and a fall of more than that begins another burst.
	burstSlack = 32
	// A burst is the picture's as soon as this many of its packets of detail agree with it.
	agreementsWanted = 4
	// firstPixelPacket is the first packet past the BMP header and a palette of 256 colours.
	firstPixelPacket = (54+4*256)/pieceSize + 1
)

// pieces holds the data of packets, by their index.
type pieces = map[int]*[pieceSize]byte

// A burstSorter keeps the packets of other pictures out of a download. A burst may be the end
// of an earlier request's, and the satellite may have stored another picture under the same
// number since the last pass. So a burst is held back until it proves to be the picture's:
// it was heard from its start and is the first to bring pixels, or it agrees with what is known.
type burstSorter struct {
	picture *ImageAssembler
	keep    func(satcodec.Message) error // takes a packet of the picture

	burst      *burst // the one that is running, or nil
	unproven   pieces // of the last burst that could not be checked
	reachedEnd bool   // the last packet heard was the picture's last
	failed     bool   // keep has returned an error
}

type burst struct {
	held       pieces
	highest    int // index
	agreements int
	proven     bool
}

// take takes the next packet that was heard.
func (s *burstSorter) take(reply satcodec.Message) error {
	packet, ok := reply.(*ImagePacket)
	if !ok {
		return nil
	}
	index := int(packet.Index)
	if s.burst != nil && index < s.burst.highest-burstSlack {
		if err := s.endBurst(); err != nil {
			return err
		}
	}
	if s.burst == nil {
		s.burst = &burst{held: pieces{}, proven: index < burstSlack && !hasPixels(s.picture.pieces)}
	}
	b := s.burst
	b.highest = max(b.highest, index)
	s.reachedEnd = b.highest >= s.picture.Total()-1
	if b.proven {
		return s.give(packet)
	}

	isRepeat := b.held[index] != nil
	b.held[index] = &packet.Data
	if s.picture.pieces[index] == nil {
		return nil
	}
	// The picture has this packet, and refuses a copy that differs.
	if err := s.give(packet); err != nil {
		return err
	}
	if hasDetail(packet) && !isRepeat {
		b.agreements++
	}
	if b.agreements < agreementsWanted {
		return nil
	}
	b.proven = true
	return s.giveAll(b.held)
}

// endBurst decides on what is still held, from all that the burst brought.
func (s *burstSorter) endBurst() error {
	b := s.burst
	s.burst = nil
	if b == nil || s.failed {
		return nil
	}
	if !b.proven {
		// The end of an earlier burst is heard only once, so two that agree answer our requests.
		if !agree(b.held, s.picture.pieces) && !agree(b.held, s.unproven) {
			s.unproven = b.held
			return nil
		}
		if err := s.giveAll(b.held); err != nil {
			return err
		}
	}
	earlier := s.unproven
	s.unproven = nil
	if agree(earlier, s.picture.pieces) {
		return s.giveAll(earlier)
	}
	return nil
}

func (s *burstSorter) give(packet *ImagePacket) error {
	err := s.keep(packet)
	s.failed = err != nil
	return err
}

func (s *burstSorter) giveAll(held pieces) error {
	for _, index := range slices.Sorted(maps.Keys(held)) {
		if err := s.give(&ImagePacket{Index: uint16(index), Data: *held[index]}); err != nil {
			return err
		}
	}
	return nil
}

// agree reports whether two sets of packets have pixels in common, and differ in no packet.
func agree(a, b pieces) bool {
	sharePixels := false
	for index, piece := range a {
		other := b[index]
		if other == nil {
			continue
		}
		if *piece != *other {
			return false
		}
		sharePixels = sharePixels || index >= firstPixelPacket
	}
	return sharePixels
}

func hasPixels(p pieces) bool {
	for index := range p {
		if index >= firstPixelPacket {
			return true
		}
	}
	return false
}

// hasDetail reports whether a packet could tell two pictures apart. The header, the
// palette and black sky cannot.
func hasDetail(p *ImagePacket) bool {
	isFlat := bytes.Count(p.Data[:], p.Data[:1]) == pieceSize
	return int(p.Index) >= firstPixelPacket && !isFlat
}
