package painani

import (
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

// SatelliteName is the name that the satellite sends.
const SatelliteName = "Painani2"

// Name is the beacon, which is sent every two minutes, and the reply to
// [DisableBeacon].
//
//satcodec:record 8
//satcodec:framed framing
type Name struct {
	Name satcodec.Text `bytes:"8"` // Argument
}

// Echo is the reply to [Contact], and has the same bytes.
//
//satcodec:record 0
//satcodec:framed framing 08
type Echo struct{}

// InstantTelemetry is the reply to [GetInstantTelemetry].
//
//satcodec:record 42
//satcodec:framed framing
type InstantTelemetry struct {
	Name                  satcodec.Text  `bytes:"8"` // Name
	Charge                Charge         // % Battery charge
	OBCVoltage            LowVoltage     // Voltage OBC (3.3V)
	OBCCurrent            CoarseCurrent  // Current OBC
	EPSVoltage3V3         LowVoltage     // Voltage EPS (3.3V)
	EPSCurrent3V3         Current        // Current EPS (3.3V source)
	EPSVoltage5V          HighVoltage    // Voltage EPS (5.0V)
	EPSCurrent5V          Current        // Current EPS (5.0V source)
	CommsVoltage3V3       LowVoltage     // Voltage Comms (3.3V)
	CommsCurrent3V3       Current        // Current Comms (3.3V source)
	CommsVoltage5V        HighVoltage    // Voltage Comms (5.0V)
	CommsCurrent5V        Current        // Current Comms (5.0V source)
	BatteryVoltage        BatteryVoltage // Voltage Battery
	BatteryCurrent        BatteryCurrent // Current Battery
	OBCTemperature        int8           `unit:"°C"` // Temp OBC
	EPSTemperature        int8           `unit:"°C"` // Temp EPS
	Battery1Temperature   int8           `unit:"°C"` // Temp Battery 1
	Battery2Temperature   int8           `unit:"°C"` // Temp Battery 2
	CommsTemperature      int8           `unit:"°C"` // Temp COMMS
	ADCSTemperature       int8           `unit:"°C"` // Temp ADCS
	ADCSDriverTemperature int8           `unit:"°C"` // Temp ADCS drivers
	Images                uint8          // Images
}

// IntermediateTelemetry is one stored sample, in reply to
// [GetIntermediateTelemetry].
//
//satcodec:record 98
//satcodec:framed framing
type IntermediateTelemetry struct {
	Charge                Charge         // % Battery charge
	PanelVoltagePX        PanelVoltage   // Voltage Panel X+
	PanelCurrentPX        Current        // Current Panel X+
	PanelVoltageNX        PanelVoltage   // Voltage Panel X-
	PanelCurrentNX        Current        // Current Panel X-
	PanelVoltagePY        PanelVoltage   // Voltage Panel Y+
	PanelCurrentPY        Current        // Current Panel Y+
	PanelVoltageNY        PanelVoltage   // Voltage Panel Y-
	PanelCurrentNY        Current        // Current Panel Y-
	OBCVoltage            LowVoltage     // Voltage OBC (3.3V)
	OBCCurrent            CoarseCurrent  // Current OBC
	EPSVoltage3V3         LowVoltage     // Voltage EPS (3.3V)
	EPSCurrent3V3         Current        // Current EPS (source 3.3V)
	EPSVoltage5V          HighVoltage    // Voltage EPS (5.0V)
	EPSCurrent5V          Current        // Current EPS (source 5.0V)
	ADCSVoltage3V3        LowVoltage     // Voltage ADCS (3.3V)
	ADCSCurrent3V3        CoarseCurrent  // Current ADCS (source 3.3V)
	ADCSVoltage7V4        HighVoltage    // Voltage ADCS (7.4V)
	ADCSCurrent7V4        Current        // Current ADCS (source 7.4V)
	CommsVoltage3V3       LowVoltage     // Voltage COMMS (3.3V)
	CommsCurrent3V3       Current        // Current COMMS (source 3.3V)
	CommsVoltage5V        HighVoltage    // Voltage COMMS (5.0V)
	CommsCurrent5V        Current        // Current COMMS (source 5.0V)
	GPSVoltage3V3         LowVoltage     // Voltage GPS(3.3V)
	GPSCurrent3V3         Current        // Current GPS(source 3.3V)
	GPSVoltage7V4         HighVoltage    // Voltage GPS (7.4V)
	GPSCurrent7V4         Current        // Current GPS (source 7.4V)
	CameraVoltage         HighVoltage    // Voltage Camera (5.0V)
	CameraCurrent         Current        // Current Camera
	SBandVoltage          LowVoltage     // Voltage S Band (3.3V)
	SBandCurrent          Current        // Current S Band
	BatteryVoltage        BatteryVoltage // Voltage Battery
	BatteryCurrent        BatteryCurrent // Current Battery
	OBCTemperature        [4]int8        `unit:"°C"` // Temp OBC *
	EPSTemperature        [2]int8        `unit:"°C"` // Temp EPS *
	Battery1Temperature   [2]int8        `unit:"°C"` // Temp Battery 1 *
	Battery2Temperature   [2]int8        `unit:"°C"` // Temp Battery 2 *
	CommsTemperature      [2]int8        `unit:"°C"` // Temp COMMS *
	ADCSTemperature       [4]int8        `unit:"°C"` // Temp ADCS *
	ADCSDriverTemperature [4]int8        `unit:"°C"` // Temp ADCS drivers *
	Latchups              uint8          // Num latch-up
	Date                  Date           // Satellite Date *
	MagnetometerX         OBCField       // Mag X
	MagnetometerY         OBCField       // Mag Y
	MagnetometerZ         OBCField       // Mag Z
}

// Empty reports whether nothing was ever stored here: every byte is 0xFF.
func (m *IntermediateTelemetry) Empty() bool {
	var space [intermediateTelemetrySize]byte
	return allOnes(m.encode(space[:0]))
}

// SetEmpty makes the sample empty.
func (m *IntermediateTelemetry) SetEmpty() { m.decode(ones(intermediateTelemetrySize)) }

// AppendReadings appends the sample's readings, at its date. An empty sample
// has none.
func (m IntermediateTelemetry) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	if m.Empty() {
		return dst
	}
	const dateBytes, afterDate = 5, 3
	start := len(dst)
	t, _ := m.Date.Time()
	dst = m.appendReadings(dst)
	dst = dated(dst, len(dst)-afterDate-dateBytes, dateBytes, t)
	layout.Stamp(dst[start:], 0, t)
	return dst
}

func ones(n int) []byte { return slices.Repeat([]byte{0xFF}, n) }

func allOnes(b []byte, err error) bool {
	return err == nil && !slices.ContainsFunc(b, func(c byte) bool { return c != 0xFF })
}
