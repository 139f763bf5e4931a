package eseo

import (
	"math"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/layout"
)

// A Payload is the rest of a frame: a [*WholeOrbit] or [*Fitter] after the
// real-time data, or else a [*Science], [*Debug] or [*Unknown].
type Payload interface {
	content() Content
	part
}

// An OrbitRecord is the telemetry of one minute.
//
//satcodec:record 40
type OrbitRecord struct {
	ProcessorTemperature  ProcessorTemperature  // Processor Temp.
	EnclosureTemperature  EnclosureTemperature  // Enclosure temp.
	DCDCTemperature       DCDCTemperature       // DCDC Converter temp.
	DCDCCurrent           DCDCCurrent           // DCDC Supply Current
	DCDCVoltage           DCDCVoltage           // DCDC Supply Voltage
	Voltage6V9            Voltage6V9            // 6/9V Transponder amp. supply voltage
	Voltage9V             Voltage9V             // EPS 9V Voltage
	Voltage3V3            Voltage3V3            // EPS 3V3 Voltage
	Current6V9            Current6V9            // 6/9V Transponder amp. supply current
	Current3V3            Current3V3            // EPS 3V3 Current
	Current9V             Current9V             // EPS 9V Current
	TransponderRSSI       TransponderRSSI       // L-Band transponder RSSI freq.
	CommandDoppler        CommandDoppler        // L-Band command Doppler
	CommandRSSI           CommandRSSI           // L-Band command RSSI
	OscillatorTemperature OscillatorTemperature // L-Band command oscillator temp.
	BPSKTemperature       BPSKTemperature       // BPSK PA temp.
	ForwardPower          Power                 // Forward power
	ReflectedPower        Power                 // Reverse power
	BPSKCurrent           AmplifierCurrent      // BPSK PA Current
	FMCurrent             AmplifierCurrent      // FM PA Current
	FMTemperature         FMTemperature         // FM PA temp.
	WatchdogLeft          uint8                 `unit:"h"` // Command Watchdog time remaining
	UplinkPackets         uint8                 `bits:"4"` // No. of uplink packets received
	MemoryErrors          uint8                 // RAM Memory Error Count
	ESEOTransactions      uint16                `bits:"13"` // ESEO Master, CANopen Transactions
	PayloadNumber         uint8                 `bits:"4"`  // AMS Master, Payload Number
	AMSATTransactions     uint16                `bits:"13"` // AMS Master, CANopen Transactions
	Panel1Temperature     ShortDecidegrees      // PMM_TEMP_SP1_SENS_1
	Panel2Temperature     ShortDecidegrees      // PMM_TEMP_SP2_SENS_1
	Panel3Temperature     ShortDecidegrees      // PMM_TEMP_SP3_SENS_1
	BatteryCurrent        int8                  `unit:"mA"`  // PMM_CURRENT_BP1
	BusVoltage            uint16                `unit:"mV"`  // PMM_VOLTAGE_MB
	Rotation              int32                 `unit:"raw"` // Absolute angular rotation
	Spare                 uint32                `bits:"22"`
}

// RotationDegreesPerSecond reads the bits of Rotation as a float. The data sheet's
// last issue calls the field that, and also gives it the type of a signed integer.
func (r *OrbitRecord) RotationDegreesPerSecond() float32 {
	return math.Float32frombits(uint32(r.Rotation))
}

// SetRotationDegreesPerSecond sets Rotation to the bits of a float.
func (r *OrbitRecord) SetRotationDegreesPerSecond(x float32) { r.Rotation = int32(math.Float32bits(x)) }

const recordsPerFrame = 5

// WholeOrbit is five of the 100 stored records, oldest first.
type WholeOrbit struct {
	Records [recordsPerFrame]OrbitRecord
}

func (*WholeOrbit) content() Content { return WholeOrbitContent }

func (w *WholeOrbit) decode(b []byte) {
	for i := range w.Records {
		w.Records[i].decode(b[i*orbitRecordSize:])
	}
}

func (w *WholeOrbit) encode(dst []byte) (out []byte, err error) {
	for i := range w.Records {
		if dst, err = w.Records[i].encode(dst); err != nil {
			return dst, fault.Within(err, "Records["+strconv.Itoa(i)+"]", i*orbitRecordSize)
		}
	}
	return dst, nil
}

func (w *WholeOrbit) appendReadings(dst []satcodec.Reading) []satcodec.Reading {
	for i := range w.Records {
		start := len(dst)
		dst = w.Records[i].appendReadings(dst)
		layout.Stamp(dst[start:], i+1, time.Time{})
	}
	return dst
}

func (*WholeOrbit) appendFields(dst []satcodec.Field) []satcodec.Field {
	return layout.PlaceSamples(dst, orbitRecordFields[:], payloadOffset, orbitRecordSize, recordsPerFrame)
}

// A Fitter message is text that a ground station uploaded, to be sent again.
//
//satcodec:record 200
type Fitter struct {
	// Message has at most 200 bytes, and is without the NULs that pad it.
	Message satcodec.Text `bytes:"200"` // Fitter message
}

func (*Fitter) content() Content { return FitterContent }

func (*Fitter) appendFields(dst []satcodec.Field) []satcodec.Field {
	return layout.Place(dst, fitterFields[:], payloadOffset, 0)
}

// NoData is the [Science.Index] that says there is nothing to send.
const NoData = 0xFFFF

// Science is a chunk of a science payload's data.
//
//satcodec:record 254
type Science struct {
	Index uint16    // packet index
	Data  [252]byte `bytes:"opaque"`
}

func (*Science) content() Content { return ScienceContent }

func (*Science) appendFields(dst []satcodec.Field) []satcodec.Field {
	return layout.Place(dst, scienceFields[:], headerSize, 0)
}

// Debug is all that follows the header of a debug frame. Its first 54 bytes are
// real-time data, and the rest is not defined: see [Debug.Common].
//
//satcodec:record 254
type Debug struct {
	Data [254]byte `bytes:"opaque"`
}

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

func (*Debug) content() Content { return DebugContent }

func (*Debug) appendFields(dst []satcodec.Field) []satcodec.Field {
	return layout.Place(dst, debugFields[:], headerSize, 0)
}

// Unknown is all that follows the header of a frame whose type has no meaning.
//
//satcodec:record 254
type Unknown struct {
	Data [254]byte `bytes:"opaque"`
}

func (*Unknown) content() Content { return UnknownContent }

func (*Unknown) appendFields(dst []satcodec.Field) []satcodec.Field {
	return layout.Place(dst, unknownFields[:], headerSize, 0)
}
