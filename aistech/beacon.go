package aistech

import "github.com/satcodec/satcodec"

// A Beacon is what a frame carries: an [*OBC], [*EPS], [*TTC], [*AOCS] or
// [*Temperatures], or else a [*TimePacket], [*UnknownBeacon] or [*UnknownPacket].
type Beacon interface {
	describe() description
	decode(b []byte)
	encode(dst []byte) ([]byte, error)
	appendReadings(dst []satcodec.Reading) []satcodec.Reading
}

// A description is how a kind of beacon is named and framed.
type description struct {
	name         string
	housekeeping bool // it follows a PUS header and an ID
	id           uint16
	size         int
	fields       []satcodec.Field
}

// The IDs of the five beacons.
const (
	obcID = iota + 1
	epsID
	ttcID
	aocsID
	temperaturesID
)

// Decidegrees is a temperature in tenths of a degree.
//
//satcodec:linear Celsius 0.1 0
type Decidegrees int16

// Millivolts is a voltage.
//
//satcodec:linear Volts 0.001 0
type Millivolts uint16

// A Vector is a measurement along the three axes.
type Vector struct {
	X float32 // X
	Y float32 // Y
	Z float32 // Z
}

// OBC is beacon 1, from the on-board computer.
//
//satcodec:record 92
type OBC struct {
	BootCause       uint32      // P_OBC_BOOT_CAUSE
	BootCount       uint16      // P_OBC_BOOT_COUNT
	Clock           uint32      `unit:"s"`  // P_OBC_CLOCK
	FlashCurrent    uint16      `unit:"mA"` // P_OBC_CURFLASH
	Mounted         uint8       // P_OBC_FS_MOUNTED
	RAMImage        int8        // P_OBC_RAM_IMAGE
	TemperatureA    Decidegrees // P_OBC_TEMP_A
	TemperatureB    Decidegrees // P_OBC_TEMP_B
	Ticks           uint32      // P_OBC_TICKS
	Magnetometer    Vector      // P_OBC_MAG_*
	FreeMemory      uint32      `unit:"B"`   // P_OBC_OBC_MEMFREE
	FreeBuffer      uint32      `unit:"B"`   // P_OBC_OBC_BUFFERFREE
	Uptime          uint32      `unit:"s"`   // P_OBC_OBC_UPTIME
	Gyro            Vector      `unit:"°/s"` // P_OBC_GYRO_*
	GyroTemperature float32     `unit:"°C"`  // P_OBC_GYRO_TEMP
	FlashTotal      int64       `unit:"B"`   // P_OBC_FLASH_TOTAL
	FlashUsed       int64       `unit:"B"`   // P_OBC_FLASH_USED
	FlashFree       int64       `unit:"B"`   // P_OBC_FLASH_FREE
	GPIOTest        uint8       // P_OBC_GPIO_TEST
	GPIOSwitch      uint8       // P_OBC_GPIO_SW
	GPIOPower       uint8       // P_OBC_GPIO_PWR
	State           uint8       // P_OM_STATE
	// SoftwareVersion is the field as it was sent, with its NULs: Aistechsat-2
	// sends one, and LUME-1 pads the field to 32 bytes.
	SoftwareVersion  satcodec.Text `bytes:"rest"` // P_OM_SW_VERSION
	Connection       uint8         // P_OP_TR_CONN
	ConnectionActive uint8         // P_OP_TR_CONN_ACTIVE
}

func (*OBC) describe() description { return description{"OBC", true, obcID, obcSize, obcFields[:]} }

// EPS is beacon 2, from the power system.
//
//satcodec:record 129
type EPS struct {
	OutputOffDelay      [8]uint16     `unit:"ms"` // P_EPS_OUTPUT_OFF_DELTA_*
	OutputOnDelay       [8]uint16     `unit:"ms"` // P_EPS_OUTPUT_ON_DELTA_*
	CSPPingsLeft        [2]uint8      // P_EPS_WDT_CSP_PINGS_LEFT_*
	BootCause           uint8         // P_EPS_BOOTCAUSE
	SunCurrent          uint16        `unit:"mA"` // P_EPS_CURSUN
	InputCurrent        [3]uint16     `unit:"mA"` // P_EPS_CURIN_*
	OutputCurrent       [6]uint16     `unit:"mA"` // P_EPS_CURROUT_*
	SystemCurrent       uint16        `unit:"mA"` // P_EPS_CURSYS
	Temperature         [6]int16      `unit:"°C"` // P_EPS_TEMP_*
	BatteryMode         uint8         // P_EPS_BATTMODE
	PowerPointMode      uint8         // P_EPS_PPTMODE
	BootCount           uint32        // P_EPS_COUNTER_BOOT
	Latchups            [6]uint16     // P_EPS_LATCHUP_*
	CSPWatchdogCount    [2]uint32     // P_EPS_COUNTER_WDT_CSP_*
	GroundWatchdogCount uint32        // P_EPS_COUNTER_WDT_GND
	I2CWatchdogCount    uint32        // P_EPS_COUNTER_WDT_I2C
	Output              [8]uint8      // P_EPS_OUTPUT_*
	GroundWatchdogLeft  uint32        // P_EPS_WDT_GND_TIME_LEFT
	I2CWatchdogLeft     uint32        // P_EPS_WDT_I2C_TIME_LEFT
	Battery             Millivolts    // P_EPS_VBATT
	Boost               [3]Millivolts // P_EPS_VBOOST_V_*
	CSPWatchdogChannel  [2]uint8      // P_EPS_WDTCSPC_*
}

func (*EPS) describe() description { return description{"EPS", true, epsID, epsSize, epsFields[:]} }

// An Antenna is the state of one antenna's release board on the sensor bus
// (GSSB).
type Antenna struct {
	RebootCount  uint8  // REBOOT_COUNT
	CurrentState uint8  // CURRENT_STATE
	AntennaState uint8  // ANTENNA_STATE
	Attempts     uint16 // ATTEMPTS_TOTAL
}

// TTC is beacon 3, from the radio and the antenna release boards.
//
//satcodec:record 74
type TTC struct {
	AntennaNX            Antenna     // P_GSSB_NX_*
	AntennaNY            Antenna     // P_GSSB_NY_*
	AntennaPX            Antenna     // P_GSSB_PX_*
	AntennaPY            Antenna     // P_GSSB_PY_*
	BoardTemperature     Decidegrees // P_TTC_TEMP_BRD
	LastFrequencyError   int16       `unit:"Hz"`  // P_TTC_LAST_RFERR
	LastRSSI             int16       `unit:"dBm"` // P_TTC_LAST_RSSI
	TotalReceivedBytes   uint32      `unit:"B"`   // P_TTC_TOT_RX_BYTES
	ReceivedBytes        uint32      `unit:"B"`   // P_TTC_RX_BYTES
	TotalReceivedPackets uint32      // P_TTC_TOT_RX_COUNT
	ReceivedPackets      uint32      // P_TTC_RX_COUNT
	TotalSentBytes       uint32      `unit:"B"` // P_TTC_TOT_TX_BYTES
	SentBytes            uint32      `unit:"B"` // P_TTC_TX_BYTES
	TotalSentPackets     uint32      // P_TTC_TOT_TX_COUNT
	SentPackets          uint32      // P_TTC_TX_COUNT
	AmplifierTemperature Decidegrees // P_TTC_TEMP_PA
	BootCause            uint32      // P_TTC_BOOT_CAUSE
	BackgroundRSSI       int16       `unit:"dBm"` // P_TTC_BGND_RSSI
	ActiveConfiguration  uint8       // P_TTC_ACTIVE_CONF
	BootCount            uint16      // P_TTC_BOOT_COUNT
	LastContact          uint32      // P_TTC_LAST_CONTACT
	TransmitDuty         uint8       // P_TTC_TX_DUTY
}

func (*TTC) describe() description { return description{"TTC", true, ttcID, ttcSize, ttcFields[:]} }

// AOCS is beacon 4, from attitude and orbit control.
//
//satcodec:record 85
type AOCS struct {
	ExternalMagnetometerValid uint8  // P_AOCS_EXTMAG_VALID
	ExternalMagnetometer      Vector // P_AOCS_EXTMAG_*
	GPSDeviation              Vector // P_AOCS_GPS_POS_DEV_*
	GPSPosition               Vector // P_AOCS_GPS_POS_*
	GPSValid                  uint8  // P_AOCS_GPS_VALID
	GyroValid                 uint8  // P_AOCS_GYRO_VALID
	Gyro                      Vector // P_AOCS_GYRO_*
	Magnetometer              Vector // P_AOCS_MAG_*
	MagnetometerValid         uint8  // P_AOCS_MAG_VALID
	Running                   int8   // P_AOCS_STATUS_RUN
	ControlMode               int8   // P_AOCS_ACS_MODE
	DeterminationMode         int8   // P_AOCS_ADS_MODE
	EphemerisMode             int8   // P_AOCS_EPHEM_MODE
	Detumbled                 uint8  // P_AOCS_BDOT_DETUMB
	BootCause                 uint32 // P_AOCS_BOOT_CAUSE
	BootCount                 uint16 // P_AOCS_BOOT_COUNT
	GSSB1Current              uint16 `unit:"mA"` // P_AOCS_CURGSSB1
	GSSB2Current              uint16 `unit:"mA"` // P_AOCS_CURGSSB2
	PWMCurrent                uint16 `unit:"mA"` // P_AOCS_CURPWM
	GPSCurrent                uint16 `unit:"mA"` // P_AOCS_CURGPS
	WDECurrent                uint16 `unit:"mA"` // P_AOCS_CURWDE
}

func (*AOCS) describe() description {
	return description{"AOCS", true, aocsID, aocsSize, aocsFields[:]}
}

// Faces has a value for each of the five faces that have a sensor.
type Faces struct {
	PX float32 // PX
	NX float32 // NX
	PY float32 // PY
	NY float32 // NY
	PZ float32 // PZ
}

// Temperatures is beacon 5, from all over the satellite.
//
//satcodec:record 92
type Temperatures struct {
	SunSensor            Faces       `unit:"°C"` // P_AOCS_SUNS_TEMP_*
	Spare1               float32     // NOT_USED
	ExternalMagnetometer float32     `unit:"°C"` // P_AOCS_EXTMAG_TEMP_32
	FineSunSensor        Faces       `unit:"°C"` // P_AOCS_FSS_TEMP_*
	Spare2               [3]float32  // NOT_USED
	AOCSGyro             float32     `unit:"°C"` // P_AOCS_GYRO_TEMP_32
	AOCSA                Decidegrees // P_AOCS_TEMP_A
	AOCSB                Decidegrees // P_AOCS_TEMP_B
	EPS                  [6]int16    `unit:"°C"` // P_EPS_TEMP_*
	OBCA                 Decidegrees // P_OBC_TEMP_A
	OBCB                 Decidegrees // P_OBC_TEMP_B
	OBCGyro              float32     `unit:"°C"` // P_OBC_GYRO_TEMP
	TTCBoard             Decidegrees // P_TTC_TEMP_BRD
	TTCAmplifier         Decidegrees // P_TTC_TEMP_PA
}

func (*Temperatures) describe() description {
	return description{"Temperatures", true, temperaturesID, temperaturesSize, temperaturesFields[:]}
}
