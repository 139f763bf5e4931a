package ksy_test

import (
	"encoding/hex"
	"fmt"
	"log"
	"os"
	"testing/fstest"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout/ksy"
)

func ExampleLoad() {
	satellite, err := ksy.Load(os.DirFS("../../examples"), "1kuns.ksy")
	if err != nil {
		log.Fatal(err)
	}
	frame, _ := hex.DecodeString("829208000007fa0cb470736d7904031f09f076012c001171720205fa14010000000000000000")
	decoded, err := satellite.Decode(frame)
	if err != nil {
		log.Fatal(err)
	}

	message := decoded.(satcodec.Editable)
	if err := message.SetFloat("battery_voltage", 6.8); err != nil {
		log.Fatal(err)
	}
	count, err := message.Get("battery_voltage_count")
	fmt.Println(count, err)

	frame, _ = message.AppendBinary(nil)
	fmt.Printf("%x\n", frame[:18])
	fmt.Println(message.SetInt("header.source", 32))
	// Output:
	// battery_voltage_count 200 <nil>
	// 829208000007fa0cb470736d7904031f09c8
	// 1kuns: header.source: out of range: found 32, want 0 to 31
}

func ExampleUnresolved() {
	files := fstest.MapFS{"tiny.ksy": {Data: []byte(`meta: {id: tiny}
doc: |
  :field first: cells.0
  :field second: cells[1]
seq:
  - {id: cells, type: u1, repeat: eos}
`)}}
	satellite, err := ksy.Load(files, "tiny.ksy")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ksy.Unresolved(satellite))
	// Output: [tiny.ksy:4: second: unknown: found "cells[1]", want the path of a value]
}
