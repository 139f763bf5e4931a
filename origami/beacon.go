// Package origami decodes and encodes the CW beacon of OrigamiSat-1, as bytes
// and as the text that listeners copy:
//
//	JS1YAX ORIGAMI 5A 00 0120 12 34 022A 0355 02FE 03 56 00 0032 0000 44 46 7E 07
//
// The 23 bytes are keyed as 17 groups of hex digits, and have no checksum.
// Package origami/morse turns the text into Morse code and back. No received
// beacon confirms this format: see docs/origami.md.
package origami

//go:generate go run github.com/satcodec/satcodec/cmd/satcodec-gen

import (
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/calib"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/layout"
)

// Format names this satellite.
const Format satcodec.Format = "origami"

const layer = fault.Layer(Format)

// A Beacon is the data part of one beacon.
//
//satcodec:record 23
//satcodec:message
type Beacon struct {
	Mode               Mode              `bits:"4"` // Satellite mode
	SEP                Switch            `bits:"2"` // SEP switch status
	RBF                Switch            `bits:"2"` // RBF switch status
	Errors             ErrorStatus       // Satellite mode error status
	BatteryTemperature BatteryThermistor // Battery temperature
	RXCommandID        uint8             // Latest executed command ID (RXPIC)
	TXCommandID        uint8             // Latest executed command ID (TXPIC)
	Battery1           BatteryVoltage    // Battery voltage 1
	// Bus5V is a count whose equation depends on the mode: see [Beacon.Bus5VVolts].
	Bus5V uint16 `unit:"V"` // 5V bus voltage

	// The OBC's fields, which are stale in saving mode.

	Bus3V3         BusVoltage      // 3.3V bus voltage
	Battery2       CoarseVoltage   // Battery voltage 2
	OBCCommandID   uint8           // Latest executed command ID (OBC)
	OBCStatus      OBCStatus       // OBC command status
	BatteryCurrent BatteryCurrent  // Battery current
	Faults         Faults          `states:"normal,error"` // EPS *
	TXTemperature  RadioThermistor // Temperature of TX
	RXTemperature  RadioThermistor // Temperature of RX

	Selected1 CutterStatus   // Selected data 1
	Selected2 SubpowerStatus // Selected data 2

	// Wide says that the beacon has the data sheet's 24 bytes, with the low byte
	// of battery voltage 2 that the satellite's software leaves out.
	Wide        bool  `bits:"-" json:",omitempty"`
	Battery2Low uint8 `bits:"-" json:",omitempty"`

	// Absent has the groups that were not copied for certain. Their fields are
	// zero, and their readings have no value.
	Absent Groups `bits:"-" json:",omitempty"`
}

// Groups is a set of a beacon's 17 groups: bit 0 is the first.
type Groups uint32

// The groups, named for their fields.
const (
	ModeGroup Groups = 1 << iota // with the SEP and RBF switches
	ErrorsGroup
	BatteryTemperatureGroup
	RXCommandIDGroup
	TXCommandIDGroup
	Battery1Group
	Bus5VGroup
	Bus3V3Group
	Battery2Group
	OBCCommandIDGroup
	OBCStatusGroup
	BatteryCurrentGroup
	FaultsGroup
	TXTemperatureGroup
	RXTemperatureGroup
	Selected1Group
	Selected2Group

	allGroups = Selected2Group<<1 - 1
	obcGroups = Selected1Group - Bus3V3Group
)

const (
	groupCount = 17
	lowByteAt  = 13 // where the wide layout has its extra byte
)

// groupOf returns the group that a field of the 23-byte layout is keyed in.
func groupOf(f *satcodec.Field) Groups {
	after, _ := slices.BinarySearch(narrowShape[:], f.Offset/4+1)
	return 1 << (after - 1)
}

// NewBeacon returns a beacon in nominal mode, with both switches on.
func NewBeacon() *Beacon { return &Beacon{Mode: Nominal, SEP: On, RBF: On} }

// Messages returns a new beacon.
func Messages() []satcodec.Message { return []satcodec.Message{NewBeacon()} }

// Type returns "Beacon".
func (*Beacon) Type() string { return "Beacon" }

// Has reports whether all of the groups were copied.
func (b *Beacon) Has(groups Groups) bool { return b.Absent&groups == 0 }

// Plausible reports whether the mode byte holds a mode and two switch states,
// and the battery's temperature and voltage fit the PIC's 10-bit converter, as
// far as they were copied. With no checksum, that is all there is to know a
// beacon by.
func (b *Beacon) Plausible() bool {
	return b.BatteryTemperature <= 1024 && b.Battery1 <= 1023 && (!b.Has(ModeGroup) ||
		(b.Mode == Nominal || b.Mode == Saving || b.Mode == Survival) && (b.SEP == On || b.SEP == Off) && (b.RBF == On || b.RBF == Off))
}

func (b *Beacon) bus5VEquation() satcodec.Equation {
	switch b.Mode {
	case Nominal:
		return bus5VNominal
	case Saving:
		return bus5VSaving
	}
	return nil
}

// Bus5VVolts returns the voltage of the 5 V bus. It reports false if that was
// not copied, and outside nominal and saving mode, where it has no equation.
func (b *Beacon) Bus5VVolts() (float64, bool) {
	if !b.Has(Bus5VGroup) || b.bus5VEquation() == nil {
		return 0, false
	}
	return b.bus5VEquation().Value(int64(b.Bus5V))
}

// SetBus5VVolts sets Bus5V to the count nearest to x in the beacon's mode, or
// returns a range error.
func (b *Beacon) SetBus5VVolts(x float64) error {
	if b.bus5VEquation() == nil {
		return layer.Unfit("Mode", 0, b.Mode.String(), "nominal or saving, in which the 5 V bus has an equation")
	}
	count, err := calib.Scale{Equation: b.bus5VEquation(), Unit: satcodec.Volt, Max: 0xFFFF}.Count(x)
	if err == nil {
		b.Bus5V = uint16(count)
	}
	return layer.Claim(err, "Bus5V")
}

// Battery2Volts returns battery voltage 2: whole in a Wide beacon, and else a
// lower bound.
func (b *Beacon) Battery2Volts() float64 {
	volts, _ := wholeBattery2.Value(int64(b.Battery2)<<8 | int64(b.Battery2Low))
	return volts
}

// Fields lists the fields, with the equations of the beacon's mode and layout.
func (b *Beacon) Fields() []satcodec.Field {
	fields := layout.Place(nil, beaconFields[:], 0, 0)
	for i := range fields {
		switch f, group := &fields[i], groupOf(&beaconFields[i]); {
		case group == Bus5VGroup:
			f.Equation = b.bus5VEquation()
			f.Uncalibrated = f.Equation == nil
		case b.Wide && group == Battery2Group:
			f.Bits, f.Equation = 16, wholeBattery2
		case b.Wide && group > Battery2Group:
			f.Offset += 8
		}
	}
	return fields
}

// AppendReadings appends a reading for each field. One that was not copied has
// no number, and the text "absent".
func (b *Beacon) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	start, fields := len(dst), b.Fields()
	dst = b.appendReadings(dst)
	for i := range fields {
		r, f, group := &dst[start+i], &fields[i], groupOf(&beaconFields[i])
		switch {
		case !b.Has(group):
			*r = layout.Blank(f, "absent")
			continue
		case group == ErrorsGroup:
			r.Text = b.Errors.String()
		case group == Bus5VGroup:
			*r = f.Reading(r.Raw.Bits)
		case group == Battery2Group && b.Wide:
			*r = f.Reading(r.Raw.Bits<<8 | uint64(b.Battery2Low))
		}
		r.Stale = b.Mode == Saving && group&obcGroups != 0
	}
	return dst
}

// Decode decodes the 23 bytes of a beacon.
func Decode(b []byte) (*Beacon, error) { return Decoder{}.Decode(b) }

// Encode encodes a beacon's data part. One with absent groups can be written
// only as text.
func Encode(b *Beacon) ([]byte, error) { return b.AppendBinary(nil) }

// UnmarshalBinary is [Decode] into b.
func (b *Beacon) UnmarshalBinary(data []byte) error { return Decoder{}.Unmarshal(data, b) }

// AppendBinary is [Encode] onto the end of dst.
func (b *Beacon) AppendBinary(dst []byte) ([]byte, error) {
	if b != nil && b.Absent != 0 {
		return dst, layer.Unfit("Absent", fault.None, "a partial beacon", "a whole one, or CW text as the output")
	}
	return b.appendData(dst)
}

func (b *Beacon) appendData(dst []byte) ([]byte, error) {
	switch {
	case b == nil:
		return dst, layer.Unfit("", fault.None, "nil", "a beacon")
	case !b.Wide && b.Battery2Low != 0:
		return dst, layer.Range("Battery2Low", lowByteAt, int64(b.Battery2Low), 0, 0)
	}
	out, err := b.encode(dst)
	if err == nil && b.Wide {
		out = slices.Insert(out, len(dst)+lowByteAt, b.Battery2Low)
	}
	return out, err
}

// A Decoder decodes beacons with options.
type Decoder struct {
	// Wide takes 24 bytes in place of 23, wherever the grouping of a text does
	// not show which it has.
	Wide bool
	// Partial gives the certain fields of a text that is cut short or has
	// characters missing, and marks the others Absent.
	Partial bool
}

func (d Decoder) size() int { return shapeOf(d.Wide).size() / 2 }

// Decode decodes a beacon's bytes.
func (d Decoder) Decode(data []byte) (*Beacon, error) {
	b := new(Beacon)
	if err := d.Unmarshal(data, b); err != nil {
		return nil, err
	}
	return b, nil
}

// Unmarshal decodes a beacon's bytes into b.
func (d Decoder) Unmarshal(data []byte, b *Beacon) error {
	if size := d.size(); len(data) != size {
		return layer.Short("Beacon", data, 0, size)
	}
	*b = Beacon{Wide: d.Wide}
	var narrow [beaconSize]byte
	if copy(narrow[:], data); d.Wide {
		b.Battery2Low = data[lowByteAt]
		copy(narrow[lowByteAt:], data[lowByteAt+1:])
	}
	b.decode(narrow[:])
	return nil
}
