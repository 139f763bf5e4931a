package stranger

import "github.com/satcodec/satcodec"

// Kelvin is a float that has an equation.
//
//satcodec:linear Celsius 1 -273.15
type Kelvin float32

// Thermal is the one message of [WithFloats].
//
//satcodec:record 4
//satcodec:framed framing 04
type Thermal struct{ Panel Kelvin }

// WithFloats returns a satellite whose one field is a float with an equation.
func WithFloats() satcodec.Satellite {
	return framing.Satellite(func() []satcodec.Message { return []satcodec.Message{new(Thermal)} })
}
