package kiss_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleReader() {
	r := kiss.NewReader(strings.NewReader("\xc0\x00\xdb\xdb\xdc\xc0\x10\xdb\xdd\xdc\xc0"))
	for {
		frame, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Printf("port %d: %x\n", frame.Port, frame.Data)
	}
	// Output:
	// kiss: escape at offset 3: bad syntax: found 0xDB, want 0xDC or 0xDD
	// port 1: dbdc
}

func readAll(t testkit.T, source io.Reader) ([]kiss.Frame, []error) {
	r := kiss.NewReader(source)
	return testkit.Drain(t, func() (kiss.Frame, error) {
		f, err := r.Next()
		if err != nil {
			return kiss.Frame{}, err
		}
		frame := *f
		frame.Data = bytes.Clone(f.Data)
		return frame, nil
	})
}

func TestFrames(t *testing.T) {
	for text, f := range map[string]kiss.Frame{
		"c0 00 db dd dc c0":         {Data: []byte{0xDB, 0xDC}},
		"c0 dbdc dbdc c0":           {Port: 12, Data: []byte{0xC0}},
		"c0 21 32 c0":               {Port: 2, Command: kiss.TXDelay, Data: []byte{50}},
		"c0 ff c0":                  {Port: 15, Command: kiss.Return},
		"c0 09 0000000000000001 c0": {Command: 9, Data: []byte{7: 1}},
		"c0 09 000000000001d4dbdc c0 c0 00 01 c0": {Data: []byte{1}, Time: time.Unix(120, 0)},
	} {
		testkit.Equal(t, testkit.Must(kiss.Decode(testkit.Hex(text))), &f)
		testkit.Equal(t, testkit.Must(kiss.Encode(&f)), testkit.Hex(text))
	}
}

func TestDamageCostsOneFrame(t *testing.T) {
	for damage, kind := range map[string]satcodec.Kind{
		"\xc0\x00\xdb\xdb\xdc": satcodec.ErrSyntax,
		"\xc0\x00\xdb":         satcodec.ErrSyntax,
		"tail":                 satcodec.ErrSyntax,
		"\xc0" + strings.Repeat("x", kiss.MaxData+2): satcodec.ErrLength,
		"\xc0" + strings.Repeat("x", 9*kiss.MaxData): satcodec.ErrLength,
	} {
		frames, errs := readAll(t, strings.NewReader(damage+"\xc0\x00ok\xc0\xc0\x00cut"))
		testkit.Equal(t, frames, []kiss.Frame{{Data: []byte("ok")}})
		testkit.Equal(t, len(errs), 2)
		testkit.Fails(t, errs[0], kind)
		testkit.Fails(t, errs[1], satcodec.ErrLength, "end of the stream")
	}
}

func TestTimeStampStaysWithItsFrame(t *testing.T) {
	frames, _ := readAll(t, bytes.NewReader(testkit.Hex("c0 09 0000000000000001 c0 00 db c0 00 02 c0")))
	testkit.Equal(t, frames, []kiss.Frame{{Command: 9, Data: []byte{7: 1}}, {Data: []byte{2}}})
}

func TestRefusals(t *testing.T) {
	for _, f := range []*kiss.Frame{
		nil, {Port: 16}, {Command: 16}, {Data: make([]byte, kiss.MaxData+1)},
		{Time: time.Unix(-1, 0)}, {Command: kiss.TXTail, Time: time.Unix(1, 0)},
	} {
		testkit.Fails(t, kiss.NewWriter(io.Discard).Write(f), satcodec.ErrRange)
	}
	testkit.Fails(t, testkit.Err(kiss.Decode(nil)), satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(kiss.Decode(testkit.Hex("c000c000c0"))), satcodec.ErrLength, "offset 3")
	testkit.Fails(t, testkit.Err(kiss.Decode(testkit.Hex("00c0"))), satcodec.ErrSyntax)
	_, err := kiss.NewReader(iotest.ErrReader(os.ErrClosed)).Next()
	testkit.Is(t, err, os.ErrClosed)
}

func write(t testkit.T, frames []kiss.Frame) *bytes.Buffer {
	var stream bytes.Buffer
	w := kiss.NewWriter(&stream)
	for i := range frames {
		testkit.OK(t, w.Write(&frames[i]))
	}
	return &stream
}

func TestLaws(t *testing.T) {
	awkward := rapid.SampledFrom([]byte{0xC0, 0xDB, 0xDC, 0xDD, 0})
	frame := rapid.Custom(func(t *rapid.T) kiss.Frame {
		f := kiss.Frame{Port: rapid.ByteMax(15).Draw(t, "port"), Data: rapid.SliceOf(awkward).Draw(t, "data")}
		if rapid.Bool().Draw(t, "timed") {
			f.Time = time.UnixMilli(rapid.Int64Range(0, 1<<44).Draw(t, "time"))
		} else {
			f.Command = kiss.Command(rapid.ByteMax(8).Draw(t, "command"))
		}
		return f
	})
	testkit.Check(t, func(t *rapid.T) {
		want := rapid.SliceOf(frame).Draw(t, "frames")
		stream := write(t, want).Bytes()
		got, errs := readAll(t, iotest.DataErrReader(iotest.OneByteReader(bytes.NewReader(stream))))
		testkit.Equal(t, len(errs), 0)
		testkit.Equal(t, got, want)
		testkit.Equal(t, write(t, got).Bytes(), stream)
	})
}

func FuzzReader(f *testing.F) {
	f.Add(testkit.Hex("c0 09 0000000000000001 c0 c0 00 dbdd dc c0 00 db c0"))
	f.Fuzz(func(t *testing.T, b []byte) {
		frames, _ := readAll(t, bytes.NewReader(b))
		stream := write(t, frames).Bytes()
		again, errs := readAll(t, bytes.NewReader(stream))
		testkit.Equal(t, len(errs), 0)
		testkit.Equal(t, write(t, again).Bytes(), stream)
	})
}

func TestBinaryInterfaces(t *testing.T) {
	var f kiss.Frame
	testkit.OK(t, f.UnmarshalBinary(testkit.Hex("c0 20 dbdc c0")))
	testkit.Equal(t, f, kiss.Frame{Port: 2, Data: []byte{0xC0}})
	testkit.Equal(t, testkit.Must(f.MarshalBinary()), testkit.Hex("c0 20 dbdc c0"))
	testkit.Fails(t, f.UnmarshalBinary(nil), satcodec.ErrLength)
}
