package main

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/satcodec/satcodec/link/linktest"
)

func TestLink(t *testing.T) { linktest.Run(t, newLink()) }

func FuzzLink(f *testing.F) { linktest.Fuzz(f, newLink()) }

// The digest is that of another encoder's bits, which gr-satellites decodes.
func TestCheckValue(t *testing.T) {
	frame := make([]byte, frameSize)
	for i := range frame {
		frame[i] = byte(i)
	}
	bits, err := newLink().Encode(frame)
	if err != nil {
		t.Fatal(err)
	}
	const want = "6b7d4b1f03934fdb2b236f77495d5b2cc5427ac7a150fff57b1aea4dbffe2675"
	if got := fmt.Sprintf("%x", sha256.Sum256(bits)); got != want {
		t.Errorf("the bits have the SHA-256 %s, want %s", got, want)
	}
}
