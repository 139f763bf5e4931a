package xtce_test

import (
	"encoding/hex"
	"fmt"
	"log"
	"os"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout/xtce"
)

func ExampleLoad() {
	satellite, err := xtce.Load(os.DirFS("../../examples/mission"), "demosat.xml")
	if err != nil {
		log.Fatal(err)
	}
	packet, _ := hex.DecodeString("0064c00000031ce80178")
	status, err := satellite.Decode(packet)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(status.(satcodec.Editable).Get("Battery"))

	setHeater := satellite.Commands()[1]
	command, err := setHeater.Build(map[string]string{"target": "12.5"})
	if err != nil {
		log.Fatal(err)
	}
	packet, _ = command.AppendBinary(nil)
	fmt.Printf("%x\n", packet)
	// Output:
	// Battery 7.4 V <nil>
	// 1065c0000000020169
}
