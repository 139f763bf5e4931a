package eseo

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

// RealTime is the telemetry of the moment: a [*RealTime1] in frames of odd
// type, and a [*RealTime2] in those of even type.
type RealTime interface {
	// Shared returns the part that both blocks have.
	Shared() *Common
	part
}

// part is what the variants of a frame's two parts have in common.
type part interface {
	decode(b []byte)
	encode(dst []byte) ([]byte, error)
	appendReadings(dst []satcodec.Reading) []satcodec.Reading
	appendFields(dst []satcodec.Field) []satcodec.Field
}

// RFMode is what the payload transmits.
//
//satcodec:enum
type RFMode uint8

// The RF modes.
const (
	ReceiveOnly          RFMode = 0 // receive only
	LowPowerTelemetry    RFMode = 1 // low power BPSK telemetry
	HighPowerTelemetry   RFMode = 2 // high power BPSK telemetry
	LowPowerTransponder  RFMode = 3 // low power transponder
	HighPowerTransponder RFMode = 4 // high power transponder
	Autonomous           RFMode = 5 // autonomous
)

// DataMode is the content and speed of the downlink.
//
//satcodec:enum
type DataMode uint8

// The data modes.
const (
	Telemetry1200 DataMode = 0 // telemetry at 1k2
	Science4800   DataMode = 1 // telemetry and payload at 4k8
)

// Common is the payload's own telemetry, which every scheduled frame has.
type Common struct {
	DCDCVoltage           DCDCVoltage           // EPS DC/DC Converter output voltage
	DCDCCurrent           DCDCCurrent           // EPS DC/DC Converter output current
	DCDCTemperature       DCDCTemperature       // EPS DC/DC Converter temperature
	EnclosureTemperature  EnclosureTemperature  // EPS Enclosure temperature
	ProcessorTemperature  ProcessorTemperature  // CCT Processor temperature
	Voltage3V3            Voltage3V3            // EPS 3.3 V Voltage
	Current3V3            Current3V3            // EPS 3.3 V Current
	Voltage6V9            Voltage6V9            // EPS 6/9 V Voltage
	Current6V9            Current6V9            // EPS 6/9 V Current
	Voltage9V             Voltage9V             // EPS 9 V Voltage
	Current9V             Current9V             // EPS 9 V Current
	ForwardPower          Power                 // VHF transmitter forward power
	ReflectedPower        Power                 // VHF transmitter reflected power
	FMTemperature         FMTemperature         // FM power amplifier temperature
	BPSKTemperature       BPSKTemperature       // BPSK power amplifier temperature
	BPSKCurrent           AmplifierCurrent      // BPSK power amplifier current
	DriverCurrent         DriverCurrent         // BPSK 3.3V supply current
	TransponderRSSI       TransponderRSSI       // L-Band transponder receiver RSSI
	CommandRSSI           CommandRSSI           // L-Band command receiver RSSI
	CommandDoppler        CommandDoppler        // L-Band command receiver Doppler
	OscillatorTemperature OscillatorTemperature // L-Band CMD receiver oscillator temperature
	Sequence              uint32                `bits:"24"` // Sequence number
	LastCommand           uint8                 // Last Command
	RFMode                RFMode                `bits:"3"`                                               // RF Mode
	DataMode              DataMode              `bits:"2"`                                               // Data Mode
	Downlinking           bool                  `states:"get data from payload,downlink data to ground"` // Payload Transfer Status
	Eclipse               bool                  `states:"no,yes"`                                        // ESEO Eclipse State
	AutonomousB           bool                  `states:"A,B"`                                           // Autonomous Mode State
	CTCSS                 bool                  `states:"off,on"`                                        // CTCSS Detect State
	SafeModeState         bool                  // Safe mode state
	InSafeMode            bool                  `states:"no,yes"` // In Safe mode
}

// OBDMode is the mode of the platform's on-board data handling.
//
//satcodec:enum
type OBDMode uint8

// The OBD modes.
const (
	PowerUp            OBDMode = 0x00 // OBDH power up
	AOCSInitialization OBDMode = 0x01 // AOCS initialization
	AOCSDamping        OBDMode = 0x02 // AOCS damping
	AOCSNormalSun      OBDMode = 0x04 // AOCS normal, sun
	AOCSNormalEclipse  OBDMode = 0x08 // AOCS normal, eclipse
	SafeMinor          OBDMode = 0x10 // safe mode S1, minor power down
	SafeSevere         OBDMode = 0x20 // safe mode S2, severe power down
	SafeMajor          OBDMode = 0x40 // safe mode S3, major power down
)

// Equipment says what is switched on. The flags stand in the order in which
// they are sent, from 19 down to 0.
type Equipment struct {
	GPS                      bool // GPS receiver
	SBand                    bool // S-Band
	AMSAT                    bool // AMSAT-UK
	Deorbit                  bool // De-orbit mechanism
	Camera                   bool // uCAM
	LangmuirProbe            bool // Langmuir Probe
	TRITEL                   bool // TRITEL
	WheelRedundant           bool // Momentum Wheel redundant
	WheelMain                bool // Momentum Wheel main
	TorquerRedundant         bool // Magnetic Torquer redundant
	TorquerMain              bool // Magnetic Torquer main
	MagnetometerRedundant    bool // Magnetometer redundant
	MagnetometerMain         bool // Magnetometer main
	EarthSensor              bool // Earth sensor
	SunSensorRedundant       bool // Sun sensor redundant
	SunSensorMain            bool // Sun sensor main
	PowerManagementRedundant bool // Power Management Unit redundant
	PowerManagementMain      bool // Power Management Unit main
	TMTCRedundant            bool // TMTC redundant
	TMTCMain                 bool // TMTC main
}

// RealTime1 is the common part and block 1.
//
//satcodec:record 54
type RealTime1 struct {
	Common
	Panel1Voltage    uint16    `unit:"mV"` // PMM_VOLTAGE_SP1_STRING_1
	Panel2Voltage    uint16    `unit:"mV"` // PMM_VOLTAGE_SP2_STRING_1
	Panel3Voltage    uint16    `unit:"mV"` // PMM_VOLTAGE_SP3_STRING_1
	OBDMode          OBDMode   // ESEO_OBD_MODE
	Equipment        Equipment `states:"off,on"` // ESEO_OBD_EQUIPMENT_STATUS *
	WatchdogResets   uint8     // OBD_WD_RESET_COUNT
	RollRate         float32   `unit:"°/s"` // ACS_OMEGA_P
	PitchRate        float32   `unit:"°/s"` // ACS_OMEGA_Q
	YawRate          float32   `unit:"°/s"` // ACS_OMEGA_R
	SBandTemperature uint8     `unit:"raw"` // STX_TEMP_4
	BusVoltage       uint8     `unit:"raw"` // PMM_VOLTAGE_MB
	Spare            uint32    `bits:"25"`
}

// Shared returns the common part.
func (r *RealTime1) Shared() *Common { return &r.Common }

func (*RealTime1) appendFields(dst []satcodec.Field) []satcodec.Field {
	return layout.Place(dst, realTime1Fields[:], headerSize, 0)
}

// RealTime2 is the common part and block 2.
//
//satcodec:record 54
type RealTime2 struct {
	Common
	PositionX          float32      `unit:"km"` // ACS_ORBIT_x
	PositionY          float32      `unit:"km"` // ACS_ORBIT_y
	PositionZ          float32      `unit:"km"` // ACS_ORBIT_z
	AMSATCurrent       uint16       `unit:"mA"` // PMM_AMSAT_CURRENT
	WheelVoltage       WheelVoltage // MWM_VOLTAGE
	WheelCurrent       WheelCurrent // MWM_CURRENT
	WheelSpeed         WheelSpeed   // MWM_OMEGAMESURED
	TankPressure       int16        `unit:"kPa"` // MPS_HPT01
	PanelTemperature   Decidegrees  // PMM_TEMP_SP1_SENS_1
	BatteryTemperature Decidegrees  // PMM_TEMP_BP1_SENS_1
	Spare              uint32       `bits:"29"`
}

// Shared returns the common part.
func (r *RealTime2) Shared() *Common { return &r.Common }

func (*RealTime2) appendFields(dst []satcodec.Field) []satcodec.Field {
	return layout.Place(dst, realTime2Fields[:], headerSize, 0)
}
