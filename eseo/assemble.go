package eseo

import (
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

func differs(what string, index int) error {
	return layer.New(satcodec.ErrChecksum, "second copy of "+what+" "+strconv.Itoa(index), fault.None,
		"one that differs", "the same as the first, which is kept")
}

// An OrbitAssembler gathers the 100 whole-orbit records from frames in any
// order. The satellite stores a new record each minute, so one assembler is for
// one cycle. The zero OrbitAssembler is empty.
type OrbitAssembler struct {
	payloads [OrbitRecords / recordsPerFrame]*WholeOrbit
}

// Add takes a frame's records, if it has any. A copy of a payload that has come
// is ignored, but reported as an [satcodec.ErrChecksum] error if it differs.
func (a *OrbitAssembler) Add(f *Frame) error {
	if err := f.checkParts(); err != nil {
		return err
	}
	payload, ok := f.Payload.(*WholeOrbit)
	if !ok {
		return nil
	}
	_, index := f.FrameType.Carries()
	if first := a.payloads[index]; first == nil {
		a.payloads[index] = &WholeOrbit{payload.Records}
	} else if *first != *payload {
		return differs("whole-orbit payload", index)
	}
	return nil
}

// Records returns the records, oldest first, with nil for those that are missing.
func (a *OrbitAssembler) Records() (records [OrbitRecords]*OrbitRecord) {
	for i := range records {
		if payload := a.payloads[i/recordsPerFrame]; payload != nil {
			record := payload.Records[i%recordsPerFrame]
			records[i] = &record
		}
	}
	return records
}

// Missing returns the index of each record that has not come.
func (a *OrbitAssembler) Missing() (missing []int) {
	for i := range OrbitRecords {
		if a.payloads[i/recordsPerFrame] == nil {
			missing = append(missing, i)
		}
	}
	return missing
}

// ScienceSize is the size of a science transfer, in bytes.
const ScienceSize = 64 << 10

const (
	chunkSize = len(Science{}.Data)
	chunks    = (ScienceSize + chunkSize - 1) / chunkSize
)

// SplitScience cuts at most [ScienceSize] bytes into frames of [ScienceType],
// and pads the last with zeros.
func SplitScience(data []byte) ([]*Frame, error) {
	if len(data) > ScienceSize {
		return nil, layer.Unfit("Science", fault.None, fault.Bytes(len(data)), "at most 65536")
	}
	var frames []*Frame
	for len(data) > 0 {
		chunk := &Science{Index: uint16(len(frames))}
		data = data[copy(chunk.Data[:], data):]
		frames = append(frames, &Frame{FrameType: ScienceType, Payload: chunk})
	}
	return frames, nil
}

// A ScienceAssembler gathers a science transfer from frames in any order. The
// zero ScienceAssembler is empty.
type ScienceAssembler struct {
	chunks [chunks]*[chunkSize]byte
}

// Add takes a frame's chunk, if it has one. An index beyond the transfer is a
// range error, but for [NoData]. Copies are treated as by [OrbitAssembler.Add].
func (a *ScienceAssembler) Add(f *Frame) error {
	if err := f.checkParts(); err != nil {
		return err
	}
	chunk, ok := f.Payload.(*Science)
	switch {
	case !ok || chunk.Index == NoData:
	case int(chunk.Index) >= chunks:
		return layer.Range("Index", headerSize, int64(chunk.Index), 0, int64(chunks-1))
	case a.chunks[chunk.Index] == nil:
		data := chunk.Data
		a.chunks[chunk.Index] = &data
	case *a.chunks[chunk.Index] != chunk.Data:
		return differs("science chunk", int(chunk.Index))
	}
	return nil
}

// Bytes returns the [ScienceSize] bytes of the transfer, with zeros in the gaps.
func (a *ScienceAssembler) Bytes() []byte {
	data := make([]byte, ScienceSize)
	for i, chunk := range a.chunks {
		if chunk != nil {
			copy(data[i*chunkSize:], chunk[:])
		}
	}
	return data
}

// Missing returns the index of each of the 261 chunks that has not come.
func (a *ScienceAssembler) Missing() (missing []int) {
	for i, chunk := range a.chunks {
		if chunk == nil {
			missing = append(missing, i)
		}
	}
	return missing
}
