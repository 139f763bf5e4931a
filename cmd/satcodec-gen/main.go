// Satcodec-gen turns annotated Go types into the codec, the field table and the
// accessors of a satellite's messages. Put this line in the package, and run
// go generate:
//
//	//go:generate go run github.com/satcodec/satcodec/cmd/satcodec-gen -format NAME
//
// It reads the Go files of the current folder, and writes layout_gen.go. NAME is
// the satellite's format, and defaults to the name of the package. What it cannot
// handle is an error with its file and line, and layout_gen.go is then left alone.
// docs/adding-a-satellite.md describes the directives and the tags.
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

const output = "layout_gen.go"

func main() {
	format := flag.String("format", "", "the satellite's `name` (default: the package's)")
	flag.Parse()
	if flag.NArg() > 0 {
		fmt.Fprintln(os.Stderr, "satcodec-gen takes no arguments: it works in the current folder")
		os.Exit(2)
	}
	if err := run(".", *format); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(dir, satellite string) error {
	code, err := generate(dir, satellite)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, output), code, 0o666)
}
