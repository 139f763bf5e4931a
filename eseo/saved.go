package eseo

import "github.com/satcodec/satcodec/internal/saved"

const savedOrbit, savedScience = "eseo-orbit", "eseo-science"

// MarshalBinary returns all that the assembler holds, in a form that every later
// release reads.
func (a *OrbitAssembler) MarshalBinary() ([]byte, error) {
	file := saved.Begin(savedOrbit)
	for index, payload := range a.payloads {
		if payload == nil {
			continue
		}
		piece, err := payload.encode(nil)
		if err != nil {
			return nil, err
		}
		file = saved.AppendPiece(file, index, piece)
	}
	return saved.End(file), nil
}

// UnmarshalBinary replaces the assembler with one that was marshalled. After an
// error, the assembler is as it was.
func (a *OrbitAssembler) UnmarshalBinary(file []byte) error {
	pieces, err := saved.Open(savedOrbit, file)
	if err != nil {
		return err
	}
	var loaded OrbitAssembler
	err = saved.EachPiece(pieces, recordsPerFrame*orbitRecordSize, len(a.payloads), func(index int, piece []byte) error {
		loaded.payloads[index] = new(WholeOrbit)
		loaded.payloads[index].decode(piece)
		return nil
	})
	if err == nil {
		*a = loaded
	}
	return err
}

// Save writes the assembler to a file. The file is replaced atomically, so a crash
// loses nothing that was saved before.
func (a *OrbitAssembler) Save(path string) error { return saved.Save(path, a) }

// Load replaces the assembler with one that was saved. If there is no such file, the
// error is [io/fs.ErrNotExist].
func (a *OrbitAssembler) Load(path string) error { return saved.Load(path, a) }

// MarshalBinary is as [OrbitAssembler.MarshalBinary].
func (a *ScienceAssembler) MarshalBinary() ([]byte, error) {
	file := saved.Begin(savedScience)
	for index, chunk := range a.chunks {
		if chunk != nil {
			file = saved.AppendPiece(file, index, chunk[:])
		}
	}
	return saved.End(file), nil
}

// UnmarshalBinary is as [OrbitAssembler.UnmarshalBinary].
func (a *ScienceAssembler) UnmarshalBinary(file []byte) error {
	pieces, err := saved.Open(savedScience, file)
	if err != nil {
		return err
	}
	var loaded ScienceAssembler
	err = saved.EachPiece(pieces, chunkSize, chunks, func(index int, piece []byte) error {
		chunk := [chunkSize]byte(piece)
		loaded.chunks[index] = &chunk
		return nil
	})
	if err == nil {
		*a = loaded
	}
	return err
}

// Save is as [OrbitAssembler.Save].
func (a *ScienceAssembler) Save(path string) error { return saved.Save(path, a) }

// Load is as [OrbitAssembler.Load].
func (a *ScienceAssembler) Load(path string) error { return saved.Load(path, a) }
