package eseo

import "math"

// Common returns the payload's own telemetry. A debug frame starts with real-time
// data as any other does, but the data sheet does not say which block follows the
// common part.
func (d *Debug) Common() Common {
	var block RealTime1
	block.decode(d.Data[:])
	return block.Common
}

// Payload returns the 200 bytes of debug data, which take the place of a Fitter message.
func (d *Debug) Payload() []byte { return d.Data[realTime1Size:] }

// RotationDegreesPerSecond reads the bits of Rotation as a float. The data sheet's
// last issue calls the field that, and also gives it the type of a signed integer.
func (r *OrbitRecord) RotationDegreesPerSecond() float32 {
	return math.Float32frombits(uint32(r.Rotation))
}

// SetRotationDegreesPerSecond sets Rotation to the bits of a float.
func (r *OrbitRecord) SetRotationDegreesPerSecond(x float32) { r.Rotation = int32(math.Float32bits(x)) }
