package painani

import (
	"maps"
	"slices"

	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/saved"
)

const savedKind = "painani-image"

// A saved picture starts with a byte of these flags, and then its number.
const (
	savedSmall = 1 << iota
	savedNumbered
)

// MarshalBinary returns all that the assembler holds, in a form that every later
// release reads.
func (a *ImageAssembler) MarshalBinary() ([]byte, error) {
	var flags byte
	if a.Small {
		flags |= savedSmall
	}
	if a.numbered {
		flags |= savedNumbered
	}
	file := append(saved.Begin(savedKind), flags, a.number)
	for _, index := range slices.Sorted(maps.Keys(a.pieces)) {
		file = saved.AppendPiece(file, index, a.pieces[index][:])
	}
	return saved.End(file), nil
}

// UnmarshalBinary replaces the assembler with one that was marshalled. After an
// error, the assembler is as it was.
func (a *ImageAssembler) UnmarshalBinary(file []byte) error {
	const headSize = 2
	body, err := saved.Open(savedKind, file)
	if err != nil {
		return err
	}
	if len(body) < headSize || body[0] > savedSmall|savedNumbered {
		return layer.Syntax("saved picture", fault.None, "no valid flags", "its flags and its number")
	}
	loaded := ImageAssembler{Small: body[0]&savedSmall != 0, numbered: body[0]&savedNumbered != 0, number: body[1]}
	err = saved.EachPiece(body[headSize:], pieceSize, MaxImageSize/pieceSize, func(index int, piece []byte) error {
		return loaded.Add(&ImagePacket{Index: uint16(index), Data: [pieceSize]byte(piece)})
	})
	if err == nil {
		*a = loaded
	}
	return err
}

// Save writes the assembler to a file. The file is replaced atomically, so a crash
// loses nothing that was saved before.
func (a *ImageAssembler) Save(path string) error { return saved.Save(path, a) }

// Load replaces the assembler with one that was saved. If there is no such file, the
// error is [io/fs.ErrNotExist].
func (a *ImageAssembler) Load(path string) error { return saved.Load(path, a) }
