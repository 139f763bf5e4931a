package painani

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec/internal/fault"
)

// Where a BMP file keeps its header's fields.
const (
	bmpSize        = 2
	bmpPixels      = 10
	bmpInfo        = 14
	bmpWidth       = 18
	bmpHeight      = 22
	bmpPlanes      = 26
	bmpDepth       = 28
	bmpCompression = 30
	bmpHeaderSize  = 54
)

// A bmpHeader is the layout of a BMP file, checked to lie within its size.
type bmpHeader struct {
	size, palette, pixels int // the last two are offsets
	width, height, depth  int
	topDown               bool
}

func largeHeader() bmpHeader {
	const width, height, pixels = 752, 480, bmpHeaderSize + 4*256
	return bmpHeader{size: pixels + width*height, palette: bmpHeaderSize, pixels: pixels, width: width, height: height, depth: 8}
}

func stride(width, depth int64) int64 { return (width*depth + 31) / 32 * 4 }

func parseBMP(b []byte) (bmpHeader, error) {
	if len(b) < bmpHeaderSize {
		return bmpHeader{}, layer.Short("BMP header", b, 0, bmpHeaderSize)
	} else if string(b[:2]) != "BM" {
		return bmpHeader{}, layer.Syntax("BMP header", 0, fault.Quote(b[:2]), `"BM"`)
	}
	word := func(at int) int64 { return int64(binary.LittleEndian.Uint32(b[at:])) }
	size, pixels, palette := word(bmpSize), word(bmpPixels), bmpInfo+word(bmpInfo)
	width, height := word(bmpWidth), int64(int32(word(bmpHeight)))
	rows, depth := max(height, -height), word(bmpDepth)&0xFFFF
	const most = int64(MaxImageSize)
	switch {
	case !slices.Contains([]int64{1, 4, 8, 24, 32}, depth) || word(bmpCompression) != 0:
		return bmpHeader{}, layer.Syntax("BMP depth", bmpDepth, fmt.Sprintf("%d bits, compression %d", depth, word(bmpCompression)),
			"1, 4, 8, 24 or 32 bits, uncompressed")
	case width < 1 || width > most || rows < 1 || rows > most || stride(width, depth)*rows > most:
		return bmpHeader{}, layer.Unfit("BMP size", bmpWidth, fmt.Sprintf("%d × %d pixels", width, rows), "what fits in "+fault.Bytes(MaxImageSize))
	case palette < bmpHeaderSize || pixels < palette:
		return bmpHeader{}, layer.Syntax("BMP pixel offset", bmpPixels, strconv.FormatInt(pixels, 10), "one after a header of 54 bytes or more")
	}
	// Some writers leave the file's size at zero.
	needed := pixels + stride(width, depth)*rows
	if size == 0 {
		size = needed
	}
	if size < needed || size > most {
		return bmpHeader{}, layer.Unfit("BMP size", bmpSize, strconv.FormatInt(size, 10)+" bytes",
			fmt.Sprintf("at least the picture's %d, and at most %d", needed, most))
	}
	return bmpHeader{int(size), int(palette), int(pixels), int(width), int(rows), int(depth), height < 0}, nil
}

func (h bmpHeader) colours() int {
	if h.depth > 8 {
		return 0
	}
	return 1 << h.depth
}

// storedColours is how many of the colours the file has room for.
func (h bmpHeader) storedColours() int { return min(h.colours(), (h.pixels-h.palette)/4) }

func (h bmpHeader) grey(index int) uint8 { return uint8(index * 255 / (h.colours() - 1)) }

// blank returns a file of this layout, with a grey palette and no pixels set.
func (h bmpHeader) blank() []byte {
	file := make([]byte, h.size)
	copy(file, "BM")
	for at, v := range map[int]int{
		bmpSize: h.size, bmpPixels: h.pixels, bmpInfo: h.palette - bmpInfo,
		bmpWidth: h.width, bmpHeight: h.height, bmpPlanes: 1 | h.depth<<16,
	} {
		binary.LittleEndian.PutUint32(file[at:], uint32(v))
	}
	for i := range h.storedColours() {
		copy(file[h.palette+4*i:], []byte{h.grey(i), h.grey(i), h.grey(i)})
	}
	return file
}

func (h bmpHeader) row(file []byte, y int) []byte {
	if !h.topDown {
		y = h.height - 1 - y
	}
	return file[h.pixels+y*int(stride(int64(h.width), int64(h.depth))):]
}

func (h bmpHeader) image(file []byte) image.Image {
	bounds := image.Rect(0, 0, h.width, h.height)
	bgr := func(b []byte) color.RGBA { return color.RGBA{b[2], b[1], b[0], 0xFF} }
	if h.depth > 8 {
		picture := image.NewRGBA(bounds)
		for y := range h.height {
			for x, row := 0, h.row(file, y); x < h.width; x++ {
				picture.SetRGBA(x, y, bgr(row[x*h.depth/8:]))
			}
		}
		return picture
	}
	palette := make(color.Palette, h.colours())
	for i := range palette {
		if palette[i] = (color.Gray{h.grey(i)}); i < h.storedColours() {
			palette[i] = bgr(file[h.palette+4*i:])
		}
	}
	picture := image.NewPaletted(bounds, palette)
	for y := range h.height {
		for x, row := 0, h.row(file, y); x < h.width; x++ {
			picture.SetColorIndex(x, y, row[x*h.depth/8]<<(x*h.depth%8)>>(8-h.depth))
		}
	}
	return picture
}
