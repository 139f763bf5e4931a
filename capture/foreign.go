package capture

import (
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A signature tells a kind of file that holds no frames as it is.
type signature struct {
	offset       int
	magic        string // | parts its forms
	what, advice string
}

const (
	unpack     = "the files in it: unpack it first"
	decompress = "plain or gzipped data: decompress it first"
	notFrames  = "a file of frames"
	convert    = "a file of frames, or its sound as WAV"
	demodulate = "a file of frames: package station demodulates recordings"
)

var signatures = [...]signature{
	{0, "PK\x03\x04", "a zip archive or a spreadsheet", "the files in it: unpack it, or save the sheet as CSV"},
	{0, "PK\x05\x06", "an empty zip archive", notFrames},
	{0, "7z\xBC\xAF\x27\x1C", "a 7z archive", unpack},
	{0, "Rar!\x1A\x07", "a RAR archive", unpack},
	{257, "ustar", "a tar archive", unpack},
	{0, "\xFD7zXZ\x00", "an xz file", decompress},
	{4, "1AY&SY", "a bzip2 file", decompress},
	{0, "\x28\xB5\x2F\xFD", "a zstd file", decompress},
	{0, "\x04\x22\x4D\x18", "an LZ4 file", decompress},
	{0, "\xD0\xCF\x11\xE0\xA1\xB1", "an Office document", "CSV: save the sheet as that"},
	{0, "SQLite format 3\x00", "an SQLite database", "CSV: export the frames as that"},
	{0, "%PDF-", "a PDF document", "plain text: copy the frames out of it"},
	{0, "\x89PNG\r\n", "a PNG picture", notFrames},
	{0, "\xFF\xD8\xFF\xE0|\xFF\xD8\xFF\xE1|\xFF\xD8\xFF\xDB", "a JPEG picture", notFrames},
	{0, "GIF87a|GIF89a", "a GIF picture", notFrames},
	{0, "II*\x00\x08\x00|MM\x00*\x00\x00", "a TIFF picture", notFrames},
	{8, "WEBP", "a WebP picture", notFrames},
	{0, "\x7FELF", "a program", notFrames},
	{0, "\x89HDF\r\n", "an HDF5 file", notFrames},
	{0, "\x93NUMPY", "a NumPy array", "its bytes alone: save it with tofile"},
	{4, "ftyp", "an MP4 file", convert},
	{0, "\x1A\x45\xDF\xA3", "a WebM or Matroska file", convert},
	{8, "AVI LIST", "an AVI file", convert},
	{0, "\x30\x26\xB2\x75\x8E\x66", "a Windows Media file", convert},
	{8, "AIFF|AIFC", "an AIFF recording", convert},
	{0, ".snd\x00", "a Sun recording", convert},
	{0, "caff\x00", "a Core Audio recording", convert},
	{0, "riff\x2E\x91", "a Wave64 recording", convert},
	{0, "RIFX", "a big-endian WAV recording", convert},
	{0, "wvpk", "a WavPack recording", convert},
	{0, "#!AMR", "an AMR recording", convert},
	{8, "WAVE", "a WAV recording", demodulate},
	{0, "OggS", "an Ogg recording", demodulate},
	{0, "fLaC", "a FLAC recording", demodulate},
}

// foreignFile returns an error that names the kind of file that head starts, if
// that is known and holds no frames.
func foreignFile(head []byte) error {
	for _, s := range signatures {
		if len(head) > s.offset && hasPrefix(head[s.offset:], strings.Split(s.magic, "|")...) {
			return layer.New(satcodec.ErrUnknown, "", fault.None, s.what, s.advice)
		}
	}
	// BMP has two letters and its size, and then four zeros.
	if len(head) > 14 && hasPrefix(head, "BM") && hasPrefix(head[6:], "\x00\x00\x00\x00") {
		return layer.New(satcodec.ErrUnknown, "", fault.None, "a BMP picture", notFrames)
	}
	return unmarkedUTF16(head)
}

// unmarkedUTF16 refuses a file in which zeros alternate with ASCII, so that it does
// not pass for a raw frame.
func unmarkedUTF16(head []byte) error {
	const leastShare = 0.8 // a title may have other letters
	characters := 0
	for pair := range slices.Chunk(head, 2) {
		c := slices.Max(pair)
		if slices.Min(pair) == 0 && c <= '~' && !isControl(c) {
			characters++
		}
	}
	isMarked := hasPrefix(head, "\xFF\xFE", "\xFE\xFF")
	if isMarked || len(head) < shortestLine || float64(2*characters) < leastShare*float64(len(head)) {
		return nil
	}
	return layer.Syntax("text", fault.None, "UTF-16 with no byte-order mark", "UTF-8, or UTF-16 with its mark: save the file as that")
}
