// Satcodec decodes and encodes the frames of small satellites, from files and
// from recordings. It also builds uplink commands, and tests other decoders.
// Run it with -h for its commands; docs/command.md is its manual.
package main

import (
	"os"
	"runtime/debug"
	_ "time/tzdata" // so that -zone knows names on a machine with no zone database

	"github.com/satcodec/satcodec/station/cli"
)

func main() {
	// A receiver's memory is samples, which hold no pointers, so collecting it sooner costs little.
	debug.SetGCPercent(50)
	os.Exit(cli.Main())
}
