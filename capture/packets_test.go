package capture_test

import (
	"bytes"
	"encoding/hex"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// readEndToEnd returns a file's frames, and passes over the source's pauses.
func readEndToEnd(t *testing.T, file io.Reader, form capture.Form, frameSize int) ([][]byte, []error) {
	r := capture.NewReader(file)
	r.Form, r.FrameSize = form, frameSize
	return testkit.Drain(t, func() ([]byte, error) {
		record, err := testkit.Patiently(r.Next)
		if err != nil {
			return nil, err
		}
		return bytes.Clone(record.Data), nil
	})
}

func TestAFileOfPackets(t *testing.T) {
	first, idle, second := testkit.Hex("002ac0020000ff"), testkit.Hex("07ffc000000055"), testkit.Hex("182ac0030001c000")
	file := slices.Concat(first, idle, second)
	got, errs := readEndToEnd(t, testkit.Stalling(file), capture.Packets, 0)
	testkit.Equal(t, got, [][]byte{first, second})
	testkit.Equal(t, errs, nil)

	got, errs = readEndToEnd(t, bytes.NewReader(file[:len(file)-1]), capture.Packets, 0)
	testkit.Equal(t, got, [][]byte{first})
	testkit.Fails(t, errs[0], satcodec.ErrLength, "Data at offset 20")

	file[7] = 0x47
	_, errs = readEndToEnd(t, bytes.NewReader(file), capture.Packets, 0)
	testkit.Fails(t, errs[0], satcodec.ErrSyntax, "Version at offset 7", "the rest of the file")
}

func TestFramesOfOneSize(t *testing.T) {
	frame := append(testkit.Hex("6ac1 000001 00 0000"), bytes.Repeat([]byte("a line of text in a frame\n"), 20)...)
	line := hex.EncodeToString(frame) + "\n"
	for name, one := range map[string][]byte{
		"binary": frame,
		"hex":    []byte(line),
		"KISS":   slices.Concat([]byte{0xC0, 0x10}, frame, []byte{0xC0}),
	} {
		t.Run(name, func(t *testing.T) {
			got, errs := readEndToEnd(t, bytes.NewReader(bytes.Repeat(one, 2)), "", len(frame))
			testkit.Equal(t, got, [][]byte{frame, frame})
			testkit.Equal(t, errs, nil)
		})
	}
	_, errs := readEndToEnd(t, bytes.NewReader(frame), "", len(frame)-1)
	testkit.Fails(t, errs[0], satcodec.ErrLength, "the file is cut")
	_, errs = readEndToEnd(t, bytes.NewReader(frame), "", -1)
	testkit.Fails(t, errs[0], satcodec.ErrRange, "FrameSize")
}

func FuzzPackets(f *testing.F) {
	f.Add(testkit.Hex("002ac0020000ff 07ffc000000055 182ac0030001c000"))
	f.Fuzz(func(t *testing.T, file []byte) {
		packets, _ := readEndToEnd(t, bytes.NewReader(file), capture.Packets, 0)
		for _, b := range packets {
			testkit.Equal(t, testkit.Must(ccsds.Encode(testkit.Must(ccsds.Decode(b)))), b)
		}
	})
}
