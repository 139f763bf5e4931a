package audio

import (
	"encoding/binary"
	"io"
)

// A Writer writes a WAV file.
type Writer struct {
	w      io.Writer
	format Format
	size   int64
	buf    []byte
}

// NewWriter writes the header of a WAV file, and returns a Writer of its samples.
// WAV has no signed bytes, so [S8] is written as [U8].
func NewWriter(w io.Writer, f Format) (*Writer, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	if f.Samples == S8 {
		f.Samples = U8 // which holds the same values
	}
	writer := &Writer{w: w, format: f}
	_, err := w.Write(writer.header(unsetSize, unsetSize))
	return writer, err
}

func (w *Writer) header(fileSize, dataSize uint32) []byte {
	const formatSize = 16
	order, f := binary.LittleEndian, w.format
	b := order.AppendUint32([]byte("RIFF"), fileSize)
	b = order.AppendUint32(append(b, "WAVEfmt "...), formatSize)
	b = order.AppendUint16(b, f.Samples.code())
	b = order.AppendUint16(b, uint16(f.Channels))
	b = order.AppendUint32(b, uint32(f.Rate))
	b = order.AppendUint32(b, uint32(f.Rate*f.SampleSize()))
	b = order.AppendUint16(b, uint16(f.SampleSize()))
	b = order.AppendUint16(b, uint16(8*f.Samples.size()))
	return order.AppendUint32(append(b, "data"...), dataSize)
}

// Write writes samples. An integer type clips what lies beyond ±1.
func (w *Writer) Write(samples []float32) error {
	w.buf = w.buf[:0]
	for _, x := range samples {
		w.buf = w.format.Samples.append(w.buf, x)
	}
	w.size += int64(len(w.buf))
	_, err := w.w.Write(w.buf)
	return err
}

// Close puts the length in the header. On a pipe, or beyond 2 GB, the length stays
// unset, which readers take as the rest of the file. Close does not close the output.
func (w *Writer) Close() error {
	file, ok := w.w.(io.WriteSeeker)
	if !ok || w.size >= leastUnset {
		return nil
	}
	headerSize := int64(len(w.header(0, 0)))
	if _, err := file.Seek(-w.size-headerSize, io.SeekCurrent); err != nil {
		return nil //nolint:nilerr // it is a pipe
	}
	if _, err := file.Write(w.header(uint32(w.size+headerSize-chunkHeaderSize), uint32(w.size))); err != nil {
		return err
	}
	_, err := file.Seek(w.size, io.SeekCurrent)
	return err
}
