// Ownlink is the whole satcodec command with one link more, that of 3CAT-1:
//
//	go run . frames -link 3cat-1 pass.wav
//
// A frame is a sync word and a Reed-Solomon word, which is whitened. docs/links.md is the guide.
package main

import (
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/station/cli"
)

func main() { os.Exit(cli.Command{Links: []link.Link{newLink()}}.Main()) }

const (
	name                = "3cat-1"
	frameSize, wordSize = 223, 255
)

var syncWord = link.Sync{Word: 0xD391D391, Bits: 32, Tolerance: 4}

func newLink() link.Link {
	code, err := fec.NewReedSolomon(fec.ReedSolomonParams{Field: 0x11D, FirstRoot: 1, Step: 1, Parity: wordSize - frameSize})
	if err != nil {
		log.Fatal(err)
	}
	return link.Link{
		Name: name, MinSize: frameSize, MaxSize: frameSize,
		Encode:      func(frame []byte) ([]byte, error) { return encode(code, frame) },
		NewDeframer: func(link.Options) fec.Deframer { return newDeframer(code) },
		Symbols:     func(int) int { return syncWord.Bits + 8*wordSize },
		Usual:       []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 9600}},
	}
}

func encode(code *fec.ReedSolomon, frame []byte) ([]byte, error) {
	if len(frame) != frameSize {
		return nil, fmt.Errorf("%s: the frame has %d bytes, want %d", name, len(frame), frameSize)
	}
	word := make([]byte, wordSize)
	copy(word, frame)
	if err := code.Encode(word); err != nil {
		return nil, err
	}
	link.PN9.Whiten(word)
	return append(syncWord.Bytes(), word...), nil
}

func newDeframer(code *fec.ReedSolomon) fec.Deframer {
	corrector := link.Corrector{Code: code, Flips: 6, Erasures: 8}
	var word []byte
	decode := func(body []float32) (frame fec.Frame, need int) {
		word = link.AppendBytes(word[:0], body)
		link.PN9.Whiten(word)
		wrongBits, ok := corrector.Correct(word, body)
		if !ok {
			return fec.Frame{}, 0
		}
		return fec.Frame{Data: slices.Clone(word[:frameSize]), Corrections: wrongBits}, 0
	}
	const symbols = 8 * wordSize
	return link.Framing{Name: name, Sync: syncWord, Shortest: symbols, Longest: symbols, Decode: decode}.NewDeframer()
}
