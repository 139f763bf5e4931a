// Package testkit has what the tests of several packages share.
package testkit

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"flag"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// T is what a *testing.T and a *rapid.T have in common.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// UoSATSample is the packet that UoSAT-3's data sheet works through, and
// UoSATHeader the AX.25 header that it describes.
const (
	UoSATHeader = "a8989a404040e0 aa9ea682a86677 03 f0"
	UoSATSample = `ced63826 0020 0000 1602 3700 0700 cf01 cf01 cf01 0802 0000 4902 cb00 2a00 cf01 cf01 f401
		3312 3212 3012 2b12 2912 2712 2212 2412 0010 0010 3a12 3402 0000 6d00 8102 3400 cf01 cf01 c801 8101 5401
		2c00 c701 0403 cf01 cf01 cf01 e601 b000 0301 3601 5d01 6a01 a101 cb01 2820 0000 0000 0000 0000 8f01 fb01
		1002 5502 dd00 4020 8000 0008 0200 8000 1208 8300 1004 0808 0008 aba8`
)

// Hex decodes hex digits, with any white space between them.
func Hex(s string) []byte { return Must(hex.DecodeString(strings.Join(strings.Fields(s), ""))) }

// Must returns v, and panics on an error.
func Must[V any](v V, err error) V {
	if err != nil {
		panic(err)
	}
	return v
}

// OK stops the test on an error.
func OK(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("unexpected error: %v", err)
	}
}

// Equal stops the test if the values differ. Floats compare by their bits, and
// an empty slice equals nil.
func Equal[V any](t T, got, want V) {
	t.Helper()
	if g, ok := any(got).([]byte); ok {
		if w := any(want).([]byte); !bytes.Equal(g, w) {
			t.Fatalf("got  %x\nwant %x", g, w)
		}
		return
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty(),
		cmp.Comparer(func(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }),
		cmp.Comparer(func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }),
	); diff != "" {
		t.Fatalf("-want +got:\n%s", diff)
	}
}

// Near stops the test if got is further than tolerance from want.
func Near(t T, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("got %v, want %v ± %v", got, want, tolerance)
	}
}

// Fails stops the test unless err is the library's, of the kind, with each of
// the words in its text.
func Fails(t T, err error, kind satcodec.Kind, words ...string) {
	t.Helper()
	if fault.As(err) == nil || !errors.Is(err, kind) {
		t.Fatalf("got the error %v, want one of kind %q", err, kind)
	}
	Contains(t, err.Error(), words...)
}

// Refused reports whether there is an error, and stops the test if it is not
// the library's.
func Refused(t T, err error) bool {
	t.Helper()
	if err != nil && fault.As(err) == nil {
		t.Fatalf("the error %q is a %T", err, err)
	}
	return err != nil
}

// Contains stops the test unless text has each of the words.
func Contains(t T, text string, words ...string) {
	t.Helper()
	for _, w := range words {
		if !strings.Contains(text, w) {
			t.Fatalf("no %q in:\n%.3000s", w, text)
		}
	}
}

// Err returns the error of a call with two results.
func Err[V any](_ V, err error) error { return err }

// NoAllocs fails the test if f allocates once it is warm.
func NoAllocs(t *testing.T, f func()) {
	t.Helper()
	f()
	if n := testing.AllocsPerRun(20, f); n != 0 && !raceEnabled {
		t.Errorf("%v allocations a run, want none", n)
	}
}

// Check runs a property from a fixed seed, unless -rapid.seed gives another.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		OK(t, flag.Set("rapid.seed", "1"))
	}
	OK(t, flag.Set("rapid.nofailfile", "true"))
	rapid.Check(t, property)
}

// CheckFew is [Check] for a slow property. It runs so many rounds, unless -rapid.checks asks
// for others. Such tests cannot run in parallel.
func CheckFew(t *testing.T, rounds int, property func(*rapid.T)) {
	t.Helper()
	checks := flag.Lookup("rapid.checks")
	if checks.Value.String() == checks.DefValue {
		OK(t, checks.Value.Set(strconv.Itoa(rounds)))
		defer func() { OK(t, checks.Value.Set(checks.DefValue)) }()
	}
	Check(t, property)
}

// Bytes draws between least and most bytes.
func Bytes(t *rapid.T, least, most int) []byte {
	return rapid.SliceOfN(rapid.Byte(), least, most).Draw(t, "bytes")
}

// Rand returns a seeded source of random numbers.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Random returns n random bytes.
func Random(r *rand.Rand, n int) []byte {
	b := make([]byte, n+7)
	for i := 0; i < n; i += 8 {
		binary.LittleEndian.PutUint64(b[i:], r.Uint64())
	}
	return b[:n:n]
}

// Drain calls next until the end of its stream.
func Drain[V any](t T, next func() (V, error)) (values []V, errs []error) {
	t.Helper()
	for {
		v, err := next()
		switch {
		case errors.Is(err, io.EOF):
			return values, errs
		case Refused(t, err):
			errs = append(errs, err)
		default:
			values = append(values, v)
		}
	}
}

// Capture returns the path of a file among the received captures, or skips the
// test where there are none.
func Capture(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("SATCODEC_CAPTURES")
	if dir == "" {
		t.Skip("SATCODEC_CAPTURES does not name a folder of received frames")
	}
	return filepath.Join(dir, name)
}

// Frames reads a capture that has one frame a line, in hex.
func Frames(t testing.TB, name string) (frames [][]byte) {
	t.Helper()
	for _, line := range strings.Fields(string(Must(os.ReadFile(Capture(t, name))))) {
		frames = append(frames, Hex(line))
	}
	return frames
}

// Symbols reads a capture of float32 symbols.
func Symbols(t testing.TB, name string) []float32 {
	t.Helper()
	data := Must(os.ReadFile(Capture(t, name)))
	symbols := make([]float32, len(data)/4)
	Must(binary.Decode(data, binary.LittleEndian, symbols))
	return symbols
}
