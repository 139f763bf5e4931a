package audio

import (
	"bytes"
	"compress/gzip"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

// A Layout describes samples that have no header. Two channels are I and Q.
type Layout struct {
	// Format has a Rate of 0 if that is not known.
	Format Format
	// Start is the time of the first sample, or the zero time.
	Start time.Time
}

// NewReader returns a Reader of the samples. In IQ, unsigned bytes have their zero
// at 127.5, as rtl_sdr's do.
func (l Layout) NewReader(source io.Reader) (*Reader, error) {
	r, err := NewRawReader(source, l.Format)
	if err != nil {
		return nil, err
	}
	r.start = l.Start
	if l.Format.Channels == 2 {
		r.unsigned = sdrBytes
	}
	return r, nil
}

var (
	iqExtensions    = map[string]SampleType{".cu8": U8, ".cs8": S8, ".cs16": S16, ".cf32": F32}
	soundExtensions = []string{".wav", ".wave", ".rf64", ".ogg", ".oga", ".opus", ".flac", ".mp3"}
	packExtensions  = []string{".gz", ".bz2", ".xz", ".zst", ".zip"}
	// gqrx_DATE_TIME_FREQUENCY_RATE_fc.raw
	gqrxIQName = regexp.MustCompile(`gqrx_\d{8}_\d{6}_\d+_(\d{1,9})_fc\.(?i:raw|cf32)$`)
)

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// LayoutInName returns what a file's name says of its samples. It knows .cu8, .cs8, .cs16
// and .cf32, which have no rate, and gqrx's .raw, which has. For the time, see [TimeInName].
func LayoutInName(path string) (l Layout, ok bool) {
	if match := gqrxIQName.FindStringSubmatch(path); match != nil {
		rate, _ := strconv.Atoi(match[1]) // it has nine digits at most
		return Layout{Format: Format{Rate: rate, Channels: 2, Samples: F32}}, true
	}
	samples, ok := iqExtensions[extension(path)]
	if !ok {
		return Layout{}, false
	}
	return Layout{Format: Format{Channels: 2, Samples: samples}}, true
}

// HasRecordingName reports whether a file is named as a recording of any kind is.
func HasRecordingName(path string) bool {
	_, isIQ := LayoutInName(path)
	_, _, isSigMF := SigMFPair(path)
	return isIQ || isSigMF || slices.Contains(soundExtensions, extension(path))
}

// CheckUnpacked returns an error if a file is a recording in an archive, such as
// pass.wav.gz. It goes by the file's name, and by as much of its start as is at hand.
func CheckUnpacked(path string, start []byte) error {
	const sigMFArchive = ".sigmf"
	inner := path
	if slices.Contains(packExtensions, extension(path)) {
		inner = strings.TrimSuffix(path, filepath.Ext(path))
	}
	hasPackedName := extension(inner) == sigMFArchive || inner != path && HasRecordingName(inner)
	if hasPackedName || isGzippedSound(start) {
		return layer.Syntax("", fault.None, "a packed recording", "the recording itself: unpack it first")
	}
	return nil
}

func isGzippedSound(start []byte) bool {
	unpacked, err := gzip.NewReader(bytes.NewReader(start))
	if err != nil {
		return false
	}
	signature := make([]byte, SignatureSize)
	n, _ := io.ReadFull(unpacked, signature) // too few bytes are of no kind
	kind := Identify(signature[:n])
	return kind != "" && kind != MP3
}
