package packet

import (
	"math"
	"slices"
)

// A body is all that follows the sync word: the frame, any length that is no part of it, and the CRC.

func (c Config) isFixed() bool { return len(c.Sizes) > 0 }

// sizeFrom returns the first of the fixed sizes that is at least so many bytes, or else the last.
func (c Config) sizeFrom(least int) int {
	i, _ := slices.BinarySearch(c.Sizes, least)
	return c.Sizes[min(i, len(c.Sizes)-1)]
}

// hiddenSize is that of a length that is sent, but is no part of the frame.
func (c Config) hiddenSize() int {
	if c.isFixed() || c.Length.Delivered {
		return 0
	}
	return c.Length.size()
}

func (c Config) bodySize(frameSize int) int { return frameSize + c.hiddenSize() + crcSize }

// statedSize returns the size of the frame whose length field has some value.
func (c Config) statedSize(value int) int {
	return c.Length.end() + value - c.Length.Extra - c.hiddenSize()
}

func (c Config) minSize() int {
	if c.isFixed() {
		return c.Sizes[0]
	}
	return max(c.statedSize(max(c.Length.Extra, 0)), 1)
}

func (c Config) maxSize() int {
	switch {
	case c.isFixed():
		return slices.Max(c.Sizes)
	case c.MaxSize > 0:
		return c.MaxSize
	}
	return c.countableSize()
}

// countableSize is the most that the length field allows.
func (c Config) countableSize() int {
	if c.Length.Wide {
		return MaxFrameSize
	}
	return min(c.statedSize(math.MaxUint8), MaxFrameSize)
}

func (l Length) size() int {
	if l.Wide {
		return 2
	}
	return 1
}

func (l Length) end() int { return l.Offset + l.size() }

// valueFor returns what the field must hold when the CRC covers so many bytes.
func (l Length) valueFor(covered int) int { return covered - l.end() + l.Extra }

func (l Length) value(body []byte) int {
	if l.Wide {
		return int(byteOrder(l.LowFirst).Uint16(body[l.Offset:]))
	}
	return int(body[l.Offset])
}

// set fills in the field, in the bytes that the CRC covers.
func (l Length) set(covered []byte) {
	value := l.valueFor(len(covered))
	if l.Wide {
		byteOrder(l.LowFirst).PutUint16(covered[l.Offset:], uint16(value))
	} else {
		covered[l.Offset] = byte(value)
	}
}
