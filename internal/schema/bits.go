package schema

import "encoding/binary"

// A bitPosition is a place in some bytes. A packed field in big-endian order takes the highest
// bits that are left of a byte, and one in little-endian order the lowest. Kaitai lets the two
// share a byte.
type bitPosition struct {
	at  int // the bits that lie behind
	low int // how many of those are the lowest of the present byte
}

// advance passes over up to so many bits of the present byte. It returns that byte's index, and
// the place and the number of the bits.
func (p *bitPosition) advance(bits int, order Order) (index, place, width int) {
	index, used := p.at/8, p.at%8
	if used == 0 {
		p.low = 0
	}
	width = min(8-used, bits)
	place = 8 - (used - p.low) - width
	if order == LittleEndian {
		place = p.low
		p.low += width
	}
	p.at += width
	return index, place, width
}

// read returns a number of up to 64 bits.
func (p *bitPosition) read(b []byte, bits int, order Order) (n uint64) {
	for done := 0; done < bits; {
		index, place, width := p.advance(bits-done, order)
		share := uint64(b[index]>>place) & (1<<width - 1)
		if order == LittleEndian {
			n |= share << done
		} else {
			n = n<<width | share
		}
		done += width
	}
	return n
}

// write undoes read.
func (p *bitPosition) write(b []byte, bits int, order Order, n uint64) {
	for done := 0; done < bits; {
		index, place, width := p.advance(bits-done, order)
		weight := bits - done - width
		if order == LittleEndian {
			weight = done
		}
		mask := byte(1<<width-1) << place
		b[index] = b[index]&^mask | byte(n>>weight)<<place&mask
		done += width
	}
}

// leftover returns the bits of the present byte that lie ahead, in their places.
func (p bitPosition) leftover(b []byte) byte {
	if p.at%8 == 0 {
		return 0
	}
	index, place, width := p.advance(8, BigEndian)
	return b[index] & (byte(1<<width-1) << place)
}

// isInOrder reports whether all bits that lie behind in the present byte were taken in an order.
func (p bitPosition) isInOrder(order Order) bool {
	used := p.at % 8
	return used == 0 || order == LittleEndian && p.low == used || order == BigEndian && p.low == 0
}

// wholeNumber reads a number of whole bytes.
func wholeNumber(b []byte, order Order) (n uint64) {
	switch {
	case len(b) == 1:
		return uint64(b[0])
	case len(b) == 2 && order == BigEndian:
		return uint64(binary.BigEndian.Uint16(b))
	case order == BigEndian:
		for _, x := range b {
			n = n<<8 | uint64(x)
		}
	default:
		for i, x := range b {
			n |= uint64(x) << (8 * i)
		}
	}
	return n
}

// eachByteOfWide visits the bytes of a number of over 64 bits, in their order on the wire. It gives
// the index of each from the highest, which alone may have fewer than 8 bits.
func eachByteOfWide(bits int, order Order, visit func(i, width int)) {
	size := (bits + 7) / 8
	for turn := range size {
		i := turn
		if order == LittleEndian {
			i = size - 1 - turn
		}
		visit(i, min(8, bits-8*(size-1-i)))
	}
}
