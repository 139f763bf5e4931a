// Satcodec decodes and encodes the frames of five small satellites, from files and
// from recordings. It also builds uplink commands, and tests other decoders.
// Run it with -h for its commands; docs/command.md is its manual.
package main

import (
	"os"
	_ "time/tzdata" // so that -zone knows names on a machine with no zone database

	"github.com/satcodec/satcodec/station/cli"
)

func main() { os.Exit(cli.Main()) }
