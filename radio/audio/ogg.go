package audio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"slices"
)

// An oggPage is a whole page of an Ogg file (RFC 3533, section 6).
type oggPage []byte

const (
	oggMagic = "OggS"
	// Places in a page's header.
	oggFlagsAt, oggGranuleAt, oggSequenceAt, oggChecksumAt, oggHeaderSize = 5, 6, 18, 22, 27
	// Flags of the pages at the ends of a stream.
	oggFirstFlag, oggLastFlag = 2, 4
	// mostOggHeaders bounds the bytes of a stream's headers that are kept. They may hold a picture.
	mostOggHeaders = 16 << 20
)

func (p oggPage) isFirst() bool    { return p[oggFlagsAt]&oggFirstFlag != 0 }
func (p oggPage) isLast() bool     { return p[oggFlagsAt]&oggLastFlag != 0 }
func (p oggPage) sequence() uint32 { return binary.LittleEndian.Uint32(p[oggSequenceAt:]) }

// granule counts the samples up to the page's end. It is 0 in headers, and -1 if no packet ends in the page.
func (p oggPage) granule() int64 { return int64(binary.LittleEndian.Uint64(p[oggGranuleAt:])) }

var oggTable = func() (table [256]uint32) {
	const polynomial = 0x04C11DB7
	for i := range table {
		sum := uint32(i) << 24
		for range 8 {
			sum = sum<<1 ^ (sum>>31)*polynomial
		}
		table[i] = sum
	}
	return table
}()

// checksum is the page's CRC, in which its own four bytes count as zeros.
func (p oggPage) checksum() (sum uint32) {
	for _, part := range [][]byte{p[:oggChecksumAt], {0, 0, 0, 0}, p[oggChecksumAt+4:]} {
		for _, b := range part {
			sum = sum<<8 ^ oggTable[byte(sum>>24)^b]
		}
	}
	return sum
}

func (p oggPage) renumbered(sequence uint32) oggPage {
	p = slices.Clone(p)
	binary.LittleEndian.PutUint32(p[oggSequenceAt:], sequence)
	binary.LittleEndian.PutUint32(p[oggChecksumAt:], p.checksum())
	return p
}

// peekOggPage returns the page that comes next, or nil if something else does.
func peekOggPage(in *bufio.Reader) oggPage {
	header, err := in.Peek(oggHeaderSize)
	if err != nil || !bytes.HasPrefix(header, []byte(oggMagic)) {
		return nil
	}
	header, err = in.Peek(oggHeaderSize + int(header[oggHeaderSize-1]))
	if err != nil {
		return nil
	}
	size := len(header)
	for _, segment := range header[oggHeaderSize:] {
		size += int(segment)
	}
	page, err := in.Peek(size)
	if err != nil || oggPage(page).checksum() != binary.LittleEndian.Uint32(page[oggChecksumAt:]) {
		return nil
	}
	return page
}

// oggParts divides an Ogg file into parts that are each a whole stream. A part ends where
// pages are lost, and where another stream is chained on. Left to themselves, ffmpeg and sox
// close up a gap, or stop at it.
type oggParts struct {
	in      *bufio.Reader
	started bool
	foreign bool    // the file does not begin with a page, so it is left to the program to judge
	unread  []byte  // of the part
	waiting oggPage // begins the next part
	stream  oggStream
	// lacksEnd says that something other than pages stands where the stream should go on.
	lacksEnd bool
}

// An oggStream is what is known of the stream that is being read.
type oggStream struct {
	headers     []byte
	headerPages uint32
	last        oggPage // the header of the last page that was read
	granule     int64   // the last that counted samples
	given       uint32  // pages in the part
	mixed       bool    // other streams, such as video, have pages among its own
}

// An oggGap is a run of lost pages.
type oggGap struct {
	// probe is a stream of just the page after the gap, or nil if that page does not tell its place.
	probe []byte
	// samples counts those of the gap and of that page.
	samples int64
}

func newOggParts(source io.Reader) *oggParts {
	return &oggParts{in: bufio.NewReaderSize(source, bufferSize)} // which holds the largest page
}

// Read returns io.EOF at the end of each part.
func (o *oggParts) Read(p []byte) (int, error) {
	if !o.started {
		o.started = true
		o.foreign = peekOggPage(o.in) == nil
	}
	if o.foreign {
		return o.in.Read(p)
	}
	if len(o.unread) == 0 {
		page := o.nextPage()
		if page == nil || o.stream.endsBefore(page, o.lacksEnd) {
			o.waiting = page
			return 0, io.EOF
		}
		o.unread = o.stream.take(page)
	}
	n := copy(p, o.unread)
	o.unread = o.unread[n:]
	return n, nil
}

// nextPage returns the next page that is whole, or nil at the end of the file.
func (o *oggParts) nextPage() oggPage {
	for {
		if page := slices.Clone(peekOggPage(o.in)); page != nil {
			_, _ = o.in.Discard(len(page)) // it is buffered
			if !o.stream.mixed && o.stream.isFollowedBy(page) {
				o.lacksEnd = false
			}
			return page
		}
		if _, err := o.in.Discard(1); err != nil {
			return nil
		}
		if !o.stream.last.isLast() {
			o.lacksEnd = true
		}
	}
}

// nextPart goes on to the next part, if there is one. gap is nil if nothing is lost before it.
func (o *oggParts) nextPart() (gap *oggGap, goesOn bool) {
	page, s := o.waiting, &o.stream
	if page == nil {
		return nil, false
	}
	o.waiting = nil
	if page.isFirst() {
		if o.lacksEnd {
			gap = new(oggGap)
		}
		*s, o.lacksEnd = oggStream{}, false
		o.unread = s.take(page)
		return gap, true
	}
	gap = &oggGap{samples: page.granule() - s.granule}
	s.given, o.lacksEnd = s.headerPages, false
	o.unread = slices.Concat(s.headers, s.take(page))
	if page.granule() > 0 {
		gap.probe = o.unread
	}
	return gap, true
}

func (s *oggStream) isFollowedBy(page oggPage) bool {
	return s.last != nil && page.sequence() == s.last.sequence()+1
}

func (s *oggStream) endsBefore(page oggPage, afterDamage bool) bool {
	switch {
	case s.last == nil:
		return false
	case page.isFirst():
		return !s.last.isFirst()
	}
	// A recording that joins a broadcast lacks the pages between the headers and its first
	// sound. So there, only what stands in their place shows a loss.
	return !s.mixed && !s.isFollowedBy(page) && (s.granule > 0 || afterDamage)
}

// take returns a page as the program should see it.
func (s *oggStream) take(page oggPage) []byte {
	if page.isFirst() && s.last != nil {
		s.mixed = true
	}
	s.last = page[:oggHeaderSize]
	if s.mixed {
		return page
	}
	page = page.renumbered(s.given)
	s.given++
	if page.granule() > 0 {
		s.granule = page.granule()
	}
	if s.granule == 0 && len(s.headers) < mostOggHeaders {
		s.headers = append(s.headers, page...)
		s.headerPages++
	}
	return page
}
