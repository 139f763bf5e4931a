package painani_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
)

func ExampleImageAssembler() {
	packets, _ := painani.SplitImage(largeBMP())
	var a painani.ImageAssembler
	for i := range packets[:2849] {
		_ = a.Add(&packets[i])
	}
	picture, _ := a.Image()
	fmt.Println(picture.Bounds(), "missing", a.Missing())
	// Output: (0,0)-(752,480) missing [2849 2850]
}

func bmp(width, height, depth int32, palette, pixels []byte) []byte {
	start := int32(54 + len(palette))
	header := testkit.Must(binary.Append([]byte("BM"), binary.LittleEndian,
		[]int32{start + int32(len(pixels)), 0, start, 40, width, height, 1 | depth<<16, 0, 0, 0, 0, 0, 0}))
	return slices.Concat(header, palette, pixels)
}

func largeBMP() []byte {
	var grey []byte
	for i := range 256 {
		grey = append(grey, byte(i), byte(i), byte(i), 0)
	}
	return bmp(752, 480, 8, grey, testkit.Random(testkit.Rand(1), 752*480))
}

func assemble(t testkit.T, packets []painani.ImagePacket) *painani.ImageAssembler {
	var a painani.ImageAssembler
	for i := range packets {
		testkit.OK(t, a.Add(&packets[i]))
	}
	return &a
}

func TestLargeImage(t *testing.T) {
	file := largeBMP()
	packets := testkit.Must(painani.SplitImage(file))
	testkit.Equal(t, [2]int{len(file), len(packets)}, [2]int{362038, 2852})
	testkit.Rand(2).Shuffle(len(packets), func(i, j int) { packets[i], packets[j] = packets[j], packets[i] })
	testkit.Equal(t, testkit.Must(assemble(t, append(packets, packets[:9]...)).BMP()), file)

	var dropped []int
	holed := bytes.Clone(file)
	packets = slices.DeleteFunc(packets, func(p painani.ImagePacket) bool {
		i := int(p.Index)
		if i%10 == 0 {
			dropped = append(dropped, i)
			clear(holed[max(i*127, 1078):max(min(i*127+127, len(file)), 1078)])
		}
		return i%10 == 0 || i == 2851
	})
	slices.Sort(dropped)
	a := assemble(t, packets)
	testkit.Equal(t, a.Missing(), dropped)
	testkit.Equal(t, testkit.Must(a.BMP()), holed) // the header too, though packet 0 is lost
	testkit.Equal(t, testkit.Must(a.Image()).(*image.Paletted).ColorIndexAt(700, 479), file[1078+700])

	packets[0].Data[5]++
	testkit.Fails(t, a.Add(&packets[0]), satcodec.ErrChecksum, fmt.Sprint("packet ", packets[0].Index), "offset 5")
	testkit.Equal(t, testkit.Must(a.BMP()), holed)
}

func TestDepths(t *testing.T) {
	palette := testkit.Hex("01020300 04050600")
	for _, file := range [][]byte{
		bmp(2, 2, 1, palette, testkit.Hex("00000000 40000000")),
		bmp(2, -2, 4, palette, testkit.Hex("01000000 00000000")),
		bmp(2, 1, 24, nil, testkit.Hex("010203 040506 0000")),
		bmp(2, 1, 32, nil, testkit.Hex("01020300 04050600")),
	} {
		picture := testkit.Must(assemble(t, testkit.Must(painani.SplitImage(file))).Image())
		testkit.Equal(t, []color.Color{picture.At(0, 0), picture.At(1, 0)}, []color.Color{color.RGBA{3, 2, 1, 255}, color.RGBA{6, 5, 4, 255}})
	}
}

func TestBadImages(t *testing.T) {
	huge := bmp(1, 1, 8, nil, make([]byte, 4))
	binary.LittleEndian.PutUint32(huge[2:], 0xFFFFFFFF)
	for _, c := range []struct {
		file []byte
		kind satcodec.Kind
	}{
		{bmp(1<<30, 1<<30, 8, nil, nil), satcodec.ErrRange}, {bmp(1, -1<<31, 8, nil, nil), satcodec.ErrRange},
		{bmp(0, 1, 8, nil, nil), satcodec.ErrRange}, {bmp(9, 9, 8, nil, nil), satcodec.ErrRange}, {huge, satcodec.ErrRange},
		{bmp(1, 1, 7, nil, nil), satcodec.ErrSyntax}, {make([]byte, 60), satcodec.ErrSyntax},
	} {
		var p painani.ImagePacket
		copy(p.Data[:], c.file)
		testkit.Fails(t, new(painani.ImageAssembler).Add(&p), c.kind, "BMP")
	}
	testkit.Fails(t, testkit.Err(painani.SplitImage([]byte("BM"))), satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(painani.SplitImage(largeBMP()[:9999])), satcodec.ErrLength)
	small := painani.ImageAssembler{Small: true}
	testkit.OK(t, small.Add(&painani.ImagePacket{Index: 1}))
	testkit.Equal(t, len(small.Missing()), 183)
	testkit.Fails(t, testkit.Err(small.Image()), satcodec.ErrLength, "packet 0")
}

func FuzzImage(f *testing.F) {
	f.Add(bmp(2, 2, 1, make([]byte, 8), make([]byte, 8)))
	f.Fuzz(func(t *testing.T, file []byte) {
		if packets, err := painani.SplitImage(file); !testkit.Refused(t, err) {
			a := assemble(t, packets)
			testkit.Equal(t, testkit.Must(a.BMP()), file)
			if bounds := testkit.Must(a.Image()).Bounds(); bounds.Empty() {
				t.Fatalf("the picture has the empty bounds %v", bounds)
			}
		}
	})
}
