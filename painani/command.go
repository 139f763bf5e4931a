package painani

import "github.com/satcodec/satcodec"

// A Command is an uplink command. Each can be passed by value or by pointer.
type Command interface {
	satcodec.Message
	// Number returns the command's number.
	Number() uint8
	// reply returns a value to decode an answer of size bytes into.
	reply(size int) decodable
}

// Commands returns a new command of each type, in the order of their numbers.
func Commands() []Command {
	return []Command{
		new(DisableBeacon), new(GetInstantTelemetry), new(GetIntermediateTelemetry), new(GetNavigation),
		new(GetOrbit), new(GetLargeImage), new(Contact), new(GetSmallImage),
	}
}

// DisableBeacon silences the beacon for 30 minutes. The reply is a [Name].
//
//satcodec:record 0
//satcodec:framed framing 00
type DisableBeacon struct{}

// Number returns 0.
func (DisableBeacon) Number() uint8       { return 0 }
func (DisableBeacon) reply(int) decodable { return new(Name) }

// GetInstantTelemetry asks for one [InstantTelemetry].
//
//satcodec:record 0
//satcodec:framed framing 01
type GetInstantTelemetry struct{}

// Number returns 1.
func (GetInstantTelemetry) Number() uint8       { return 1 }
func (GetInstantTelemetry) reply(int) decodable { return new(InstantTelemetry) }

// GetIntermediateTelemetry asks for the 400 stored [IntermediateTelemetry]
// samples, which are taken 20 minutes apart.
//
//satcodec:record 0
//satcodec:framed framing 02
type GetIntermediateTelemetry struct{}

// Number returns 2.
func (GetIntermediateTelemetry) Number() uint8       { return 2 }
func (GetIntermediateTelemetry) reply(int) decodable { return new(IntermediateTelemetry) }

// A NavigationSource says which navigation samples to send.
//
//satcodec:enum
type NavigationSource uint8

// The sources: 10 samples taken now, or the 200 that are stored.
const (
	Live   NavigationSource = 0x00 // live
	Stored NavigationSource = 0xFF // stored
)

// GetNavigation asks for [Navigation] samples.
//
//satcodec:record 1
//satcodec:framed framing 03
type GetNavigation struct {
	Source NavigationSource // Argument
}

// Number returns 3.
func (GetNavigation) Number() uint8       { return 3 }
func (GetNavigation) reply(int) decodable { return new(Navigation) }

// GetOrbit asks for the stored orbit: an [OrbitCount], then [Orbit] samples.
//
//satcodec:record 0
//satcodec:framed framing 05
type GetOrbit struct{}

// Number returns 5.
func (GetOrbit) Number() uint8 { return 5 }

func (GetOrbit) reply(size int) decodable {
	if size == overhead+orbitCountSize {
		return new(OrbitCount)
	}
	return new(Orbit)
}

// GetLargeImage asks for a picture of 752 × 480 pixels, in [ImagePacket] frames.
//
//satcodec:record 1
//satcodec:framed framing 06 cc
type GetLargeImage struct {
	Image uint8 // Num of image
}

// Number returns 6.
func (GetLargeImage) Number() uint8       { return 6 }
func (GetLargeImage) reply(int) decodable { return new(ImagePacket) }

// Contact asks for an [Echo].
//
//satcodec:record 0
//satcodec:framed framing 08
type Contact struct{}

// Number returns 8.
func (Contact) Number() uint8       { return 8 }
func (Contact) reply(int) decodable { return new(Echo) }

// GetSmallImage asks for a picture in its small size, in [ImagePacket] frames.
//
//satcodec:record 1
//satcodec:framed framing 09
type GetSmallImage struct {
	Image uint8 // Num of image
}

// Number returns 9.
func (GetSmallImage) Number() uint8       { return 9 }
func (GetSmallImage) reply(int) decodable { return new(ImagePacket) }
