package painani

import (
	"image"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// An ImagePacket is a piece of a BMP file, in reply to [GetLargeImage] or
// [GetSmallImage]. It does not say which picture it belongs to.
//
//satcodec:record 129
//satcodec:framed framing 2f
type ImagePacket struct {
	Index uint16    // Num of package
	Data  [127]byte `bytes:"opaque"` // Data image
}

const (
	imageMark    = '/'
	pieceSize    = len(ImagePacket{}.Data)
	largePackets = 2852 // one more than the picture fills

	// MaxImageSize is the most bytes that packets can number.
	MaxImageSize = 1 << 16 * pieceSize
)

func packetsFor(size int) int { return framesFor(size, pieceSize) }

// SplitImage cuts a BMP file into packets, and pads the last with zeros. A
// large picture gives 2,852, as the satellite sends it.
func SplitImage(bmp []byte) ([]ImagePacket, error) {
	h, err := parseBMP(bmp)
	if err != nil {
		return nil, err
	}
	if len(bmp) != h.size {
		return nil, layer.Length("BMP", 0, len(bmp), strconv.Itoa(h.size)+", by its header")
	}
	n := packetsFor(h.size)
	if h.size == largeHeader().size {
		n = largePackets
	}
	packets := make([]ImagePacket, n)
	for i := range packets {
		packets[i].Index = uint16(i)
		copy(packets[i].Data[:], bmp[min(i*pieceSize, len(bmp)):])
	}
	return packets, nil
}

// An ImageAssembler puts one picture together from its packets, in any order
// and over any number of passes. The zero ImageAssembler is empty.
//
// Until packet 0 brings the BMP header, the picture is taken as a large one:
// 752 × 480, in grey.
type ImageAssembler struct {
	// Small says that the picture is a small one. The data sheet does not give
	// its size, so there is no picture without packet 0.
	Small bool

	pieces map[int]*[pieceSize]byte
	header bmpHeader // zero until packet 0 has come
	// A download says which picture the packets are of.
	number   uint8
	numbered bool
}

// Add takes a packet. A copy of one that has come is ignored, but reported as
// an [satcodec.ErrChecksum] error if it differs. Packet 0 is refused if its
// header is not that of an uncompressed BMP of at most [MaxImageSize] bytes.
func (a *ImageAssembler) Add(p *ImagePacket) error {
	index := int(p.Index)
	if first := a.pieces[index]; first != nil {
		for i, c := range p.Data {
			if c != first[i] {
				return layer.New(satcodec.ErrChecksum, "second copy of packet "+strconv.Itoa(index), i,
					fault.Hex(uint32(c), 1), fault.Hex(uint32(first[i]), 1)+" as in the first, which differs and is kept")
			}
		}
		return nil
	}
	if index == 0 {
		h, err := parseBMP(p.Data[:])
		if err != nil {
			return err
		}
		a.header = h
	}
	if a.pieces == nil {
		a.pieces = map[int]*[pieceSize]byte{}
	}
	data := p.Data
	a.pieces[index] = &data
	return nil
}

func (a *ImageAssembler) layout() bmpHeader {
	if a.header.size == 0 {
		return largeHeader()
	}
	return a.header
}

// Total returns the number of packets that hold part of the picture.
func (a *ImageAssembler) Total() int {
	if a.Small && a.header.size == 0 {
		return 184 // by the data sheet
	}
	return packetsFor(a.layout().size)
}

// Missing returns the index of each packet that holds part of the picture and
// has not come.
func (a *ImageAssembler) Missing() []int {
	var missing []int
	for i := range a.Total() {
		if a.pieces[i] == nil {
			missing = append(missing, i)
		}
	}
	return missing
}

// BMP returns the picture's file, without the padding. Pixels that are missing
// are zero, and colours that are missing from the palette are grey.
func (a *ImageAssembler) BMP() ([]byte, error) {
	if len(a.pieces) == 0 || a.Small && a.header.size == 0 {
		return nil, layer.New(satcodec.ErrLength, "BMP", fault.None, "no header", "packet 0")
	}
	file := a.layout().blank()
	for i, piece := range a.pieces {
		copy(file[min(i*pieceSize, len(file)):], piece[:])
	}
	return file, nil
}

// Image returns the picture that [ImageAssembler.BMP] holds: an
// [*image.Paletted] up to 8 bits a pixel, else an [*image.RGBA].
func (a *ImageAssembler) Image() (image.Image, error) {
	file, err := a.BMP()
	if err != nil {
		return nil, err
	}
	return a.layout().image(file), nil
}
