package ngham_test

import (
	"fmt"
	"log"

	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/ngham"
)

func Example() {
	l := ngham.Link()
	bits, err := l.Encode(l.Fit([]byte("\x00TEST"))) // Fit completes the header byte
	if err != nil {
		log.Fatal(err)
	}
	bits[8] ^= 0x0F
	for _, frame := range l.NewDeframer(link.Options{}).PushBits(bits) {
		fmt.Printf("%s, with %d bits corrected\n", frame.Data[1:], frame.Corrections)
	}
	// Output: TEST, with 4 bits corrected
}
