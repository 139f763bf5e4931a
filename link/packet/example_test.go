package packet_test

import (
	"fmt"
	"log"

	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/packet"
)

func Example() {
	mine := packet.Config{Name: "mysat", Sync: 0xD391D391, Whitening: link.PN9, CRC: packet.CMS()}.Link()
	bits, err := mine.Encode([]byte("ping"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", bits)
	for _, frame := range mine.NewDeframer(link.Options{}).PushBits(bits) {
		fmt.Printf("%s\n", frame.Data)
	}
	// Output:
	// d391d391fb9174f48a82a4
	// ping
}
