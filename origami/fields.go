package origami

import (
	"strings"

	"github.com/satcodec/satcodec/calib"
)

// Mode is the satellite's power mode.
//
//satcodec:enum
type Mode uint8

// The modes.
const (
	Nominal  Mode = 0b0101 // nominal
	Saving   Mode = 0b0110 // saving
	Survival Mode = 0b1010 // survival
)

// Switch is the state of the SEP or the RBF switch.
//
//satcodec:enum
type Switch uint8

// The states of a switch.
const (
	Off Switch = 0b01 // off
	On  Switch = 0b10 // on
)

// ErrorStatus has what went wrong at the last change of mode. The errors
// accumulate, but for AbnormalTermination, which is a value of its own.
type ErrorStatus uint8

// The errors.
const (
	BatteryReadError      ErrorStatus = 0x03
	ThresholdReadError    ErrorStatus = 0x0C
	PreviousModeReadError ErrorStatus = 0x30
	ModeSwitchError       ErrorStatus = 0xC0
	AbnormalTermination   ErrorStatus = 0x55
)

// Has reports whether the status holds one of the errors.
func (s ErrorStatus) Has(e ErrorStatus) bool {
	if s == AbnormalTermination || e == AbnormalTermination {
		return s == e
	}
	return s&e != 0
}

// String names the errors, or returns "normal".
func (s ErrorStatus) String() string {
	var names []string
	for _, e := range []struct {
		status ErrorStatus
		name   string
	}{
		{BatteryReadError, "battery voltage read"}, {ThresholdReadError, "threshold read"},
		{PreviousModeReadError, "previous mode read"}, {ModeSwitchError, "mode switch"},
		{AbnormalTermination, "abnormal termination"},
	} {
		if s.Has(e.status) {
			names = append(names, e.name)
		}
	}
	if names == nil {
		return "normal"
	}
	return strings.Join(names, ", ")
}

// BatteryThermistor is the battery's temperature.
//
//satcodec:partial Celsius batteryThermistor
type BatteryThermistor uint16

// RadioThermistor is the transmitter's or the receiver's temperature.
//
//satcodec:partial Celsius radioThermistor
type RadioThermistor uint8

var (
	batteryThermistor = calib.Thermistor{Beta: 4390, Nominal: 100, Series: 330, FullScale: 1024}
	radioThermistor   = calib.Thermistor{Beta: 4390, Nominal: 100, Series: 330, FullScale: 255}

	bus5VNominal  = calib.Linear{Gain: 5865, Divisor: 1e6}
	bus5VSaving   = calib.Linear{Gain: 645, Divisor: 1e5}
	wholeBattery2 = calib.Linear{Gain: 9, Divisor: 1e3}
)

// BatteryVoltage is the battery's voltage, as the PIC measures it.
//
//satcodec:linear Volts 0.01386 0
type BatteryVoltage uint16

// CoarseVoltage is the high byte of the battery's voltage, as the EPS measures
// it: a lower bound.
//
//satcodec:linear Volts 2.304 0
type CoarseVoltage uint8

// BusVoltage is the voltage of the 3.3 V bus.
//
//satcodec:linear Volts 0.004311 0
type BusVoltage uint16

// BatteryCurrent is the battery's current.
//
//satcodec:linear Amperes 0.005237 0
type BatteryCurrent uint16

// OBCStatus is the result of the OBC's last command.
//
//satcodec:enum
type OBCStatus uint8

// The results.
const (
	Normal               OBCStatus = 0x00 // normal
	SDUndefinedParameter OBCStatus = 0x02 // SD card error: undefined parameter
	SDFileOpen           OBCStatus = 0x03 // SD card error: file open
	SDTooManyParameters  OBCStatus = 0x04 // SD card error: too many parameters
	SDI2C                OBCStatus = 0x05 // SD card error: I2C
	OtherError           OBCStatus = 0x0F // other error
	Radio5GEnabled       OBCStatus = 0x3A // 5.8 GHz module enabled
	Radio5GDisabled      OBCStatus = 0x55 // 5.8 GHz module disabled
	Timeout              OBCStatus = 0xF0 // time out error
	CommandFormat        OBCStatus = 0xF2 // command format error
	EEPROMPage           OBCStatus = 0xF3 // EEPROM address page error
	Overflow             OBCStatus = 0xF4 // overflow error
	ModuleStatus         OBCStatus = 0xF5 // module status error
	FileOpen             OBCStatus = 0xF6 // file open error
	UndefinedParameter   OBCStatus = 0xF8 // undefined parameter error
	TooManyParameters    OBCStatus = 0xFC // too many parameters error
)

// A Fault says which of an EPS switch's two measurements are abnormal.
type Fault struct {
	Voltage bool // voltage
	Current bool // current
}

// Faults has the fault of each EPS switch that reports one, named for the
// component on it.
type Faults struct {
	MastMotor      Fault // switch 1 *
	Supply12V      Fault // switch 2 *
	Camera         Fault // switch 5 *
	CameraLED      Fault // switch 6 *
	Transmitter5G  Fault // switch 7 *
	MDC            Fault // switch 8 *
	MembraneCutter Fault // switch 9 *
	AntennaCutter  Fault // switch 10 *
}

// CutterStatus is what selected data 1 holds until a command selects another
// byte: the state of the antenna's nichrome cutter.
//
//satcodec:enum
type CutterStatus uint8

// The states of the cutter.
const (
	Cutting         CutterStatus = 0x10 // still cutting
	FinishedCutting CutterStatus = 0x7E // finished cutting
)

// SubpowerStatus is what selected data 2 holds until a command selects another
// byte: the state of the radio's redundant supply.
//
//satcodec:enum
type SubpowerStatus uint8

// The states of the supply.
const (
	SubpowerOff SubpowerStatus = 0x07 // subpower off
	SubpowerOn  SubpowerStatus = 0x3F // subpower on
)
