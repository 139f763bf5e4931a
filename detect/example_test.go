package detect_test

import (
	"fmt"
	"log"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/layout"
)

// A satellite with no checksum takes any frame of its length, unless it asks for more.
func ExampleNewSet_noChecksum() {
	mine := blobs("mysat", 4, layout.NoChecksum)
	mine.CallSign = "MYSAT-1"
	mine.Plausible = func(m satcodec.Message) bool {
		const modes = 3
		return m.(*blob).Data[0] < modes
	}
	set, err := detect.NewSet(mine)
	if err != nil {
		log.Fatal(err)
	}
	_, err = detect.Decoder{Set: set}.Decode([]byte("CQ73"))
	fmt.Println(err)
	// Output: detect: unknown: found 4 bytes, want a frame of one of [mysat]
}
