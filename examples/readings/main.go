// Readings prints every reading in any files or recordings, or on its standard input:
//
//	go run ./examples/readings pass.wav export.csv
//	nc localhost 8001 | go run ./examples/readings
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/satcodec/satcodec/station"
)

func main() {
	for result, err := range station.Files(context.Background(), os.Args[1:]...) {
		if err != nil {
			fmt.Println("skipped:", err)
			continue
		}
		for reading := range result.Readings() {
			fmt.Println(result.Message.Format(), result.Message.Type(), reading)
		}
	}
}
