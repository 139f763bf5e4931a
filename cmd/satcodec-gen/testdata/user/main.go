// This program prints what the generated code makes of some structs, a line for each.
package main

import (
	"encoding"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"

	"example.com/user/sizes"
	sat "github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/calib"
	"github.com/satcodec/satcodec/layout"
)

var (
	framing   layout.Framing
	addressed = layout.Framing{Addresses: "MYSAT-1>CQ"}
	square    = calib.Polynomial{Coefficients: []int64{0, 0, 1}}
)

type Common struct{ Temperature, Voltage uint8 }

//satcodec:record 3
//satcodec:framed framing
type Shadowing struct {
	Common
	Temperature uint8
}

type Kind struct{ Type uint8 }

//satcodec:record 1
//satcodec:framed framing
type BehindAMethod struct{ Kind }

//satcodec:record 3
//satcodec:framed framing
type Spares struct {
	SpareText sat.Text `bytes:"1"`
	Switch    uint8    `states:"off,on"`
	SpareRest sat.Text `bytes:"rest"`
	SpareEnd  sat.Text `bytes:"1"`
}

//satcodec:endian little
type Little struct{ N uint16 }

//satcodec:record 4
//satcodec:framed framing
type Orders struct {
	Tagged Little `endian:"big"`
	Plain  Little
}

//satcodec:linear Volts 0.5 0
type Volt uint16

//satcodec:bits 12
type Volt12 Volt

// Own has an accessor that was written by hand.
type Own Volt

func (v Own) Volts() float64 { return Volt(v).Volts() }

//satcodec:record 3
//satcodec:framed framing
type Derived struct{ Cell [sizes.Cells]Volt12 }

const Default = Science

//satcodec:enum
type Mode uint8

const (
	Safe    Mode = 1
	Nominal      = Safe << 1
	Science      = Nominal * 2
)

type Pair[T any] struct{ X, Y T }

//satcodec:record 5
//satcodec:framed framing
type Resolved struct {
	Mode Pair[Mode]
	Copy [derivedSize][1]byte `bytes:"opaque"`
}

//satcodec:linear Celsius 1 -273.15
type Kelvin float32

//satcodec:curve Value square
type Root float64

//satcodec:record 12
//satcodec:framed framing
type Floats struct {
	Temperature Kelvin
	Area        Root
}

//satcodec:record 0
//satcodec:framed addressed
type Addressed struct {
	Header ax25.Frame `header:"ax25"`
}

func show(m interface {
	sat.Message
	encoding.BinaryUnmarshaler
}, digits string) {
	frame, _ := hex.DecodeString(digits)
	check(m.UnmarshalBinary(frame))
	again, err := m.AppendBinary(nil)
	check(err)
	text, err := json.Marshal(m)
	check(err)
	fmt.Printf("%s: %x %v %s\n", m.Type(), again, slices.Collect(sat.Readings(m)), text)
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func main() {
	show(new(Shadowing), "010203")
	show(new(BehindAMethod), "07")
	show(new(Spares), "61016263")
	show(new(Orders), "01020102")
	show(new(Derived), "002003")
	show(new(Resolved), "0204010203")
	show(new(Floats), "43964000"+"3ff8000000000000")

	var cell Volt12
	fmt.Println("Volt12:", cell.SetVolts(3), cell.Volts(), cell.SetVolts(2048))
	fmt.Println("Mode:", Default)

	var f Floats
	check(f.Temperature.SetCelsius(27.35))
	check(f.Area.SetValue(6.25))
	fmt.Println("Set:", f.Temperature, f.Temperature.Celsius(), f.Area, f.Area.SetValue(-1))

	frame, err := Addressed{}.MarshalBinary()
	check(err)
	header, err := ax25.Decode(frame)
	check(err)
	fmt.Println("Addressed:", header.Source, header.Destination, header.Type)
}
