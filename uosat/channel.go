package uosat

import (
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/calib"
)

// A Channel is a telemetry channel: 0 to 48 are analogue, and 64 to 72 hold the
// status bits.
type Channel uint16

// The analogue channels. P and N stand for an axis's plus and minus side.
const (
	ArrayCurrentPX Channel = iota
	ArrayVoltage
	Current5V
	Current14V
	ArrayTemperatureNX
	PCETemperature
	TransmitterTemperature
	Transmitter0Output
	ArrayCurrentNX
	Voltage10V
	CurrentMinus10V
	BatteryCurrent
	ArrayTemperaturePX
	BatteryTemperature
	Transmitter1Output
	CellVoltage
	ArrayCurrentPY
	Current10V
	VoltageMinus10V
	PCMInputCurrent
	ArrayTemperatureNY
	OBCTemperature
	MagnetometerX
	MagnetometerZ
	MagnetometerY
	ArrayCurrentNY
	Voltage5V
	BatteryVoltage
	BoomMotorTemperature
	ArrayTemperaturePY
	ADCSTemperature
	MagnetorquerVoltage
	BoomDeployment
	Engineering2
	Receiver1Strength
	Receiver2Strength
	Engineering1
	Receiver1Discriminator
	Receiver2Discriminator
	TDECPEVoltage
	RAMBank0Current
	RAMBank1Current
	RAMBank2Current
	RAMBank3Current
	PCECurrent
	BCRDACVoltage
	Receiver1AFC
	EarthDetector
	Receiver2AFC
)

type analogue struct {
	name, alias string
	unit        satcodec.Unit
	equation    satcodec.Equation
}

var channels = [...]analogue{
	ArrayCurrentPX:         {"ArrayCurrentPX", "Array +X Curr.", satcodec.Milliampere, calib.Linear{Gain: 1803880, Offset: 649398, Divisor: 1e6}},
	ArrayVoltage:           {"ArrayVoltage", "Array Volts", satcodec.Volt, calib.Linear{Gain: 560561, Offset: -1839980, Divisor: 1e7}},
	Current5V:              {"Current5V", "+5V Current", satcodec.Milliampere, calib.Linear{Gain: 320354, Offset: -2966480, Divisor: 1e5}},
	Current14V:             {"Current14V", "+14V Current", satcodec.Milliampere, calib.Linear{Gain: 4454, Offset: -87930, Divisor: 1e3}},
	ArrayTemperatureNX:     {"ArrayTemperatureNX", "-X Array Temp.", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	PCETemperature:         {"PCETemperature", "PCE CPU Temp.", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	TransmitterTemperature: {"TransmitterTemperature", "Transmitter Temp", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	Transmitter0Output:     {"Transmitter0Output", "Tx. 0 Output", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	ArrayCurrentNX:         {"ArrayCurrentNX", "Array -X Curr.", satcodec.Milliampere, calib.Linear{Gain: 176691, Offset: -1067210, Divisor: 1e5}},
	Voltage10V:             {"Voltage10V", "+10V Voltage", satcodec.Volt, calib.Linear{Gain: 14268, Divisor: 1e6}},
	CurrentMinus10V:        {"CurrentMinus10V", "-10V Current", satcodec.Milliampere, calib.Linear{Gain: 142022, Offset: -7636630, Divisor: 1e6}},
	BatteryCurrent:         {"BatteryCurrent", "Battery Current", satcodec.Milliampere, calib.Linear{Gain: 28863, Divisor: 1e4}},
	ArrayTemperaturePX:     {"ArrayTemperaturePX", "+X Array Temp.", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	BatteryTemperature:     {"BatteryTemperature", "Battery Temp.", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	Transmitter1Output:     {"Transmitter1Output", "Tx. 1 Output", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	CellVoltage:            {"CellVoltage", "Batt Cell Volt.", satcodec.Volt, calib.Linear{Gain: 23502, Divisor: 1e7}},
	ArrayCurrentPY:         {"ArrayCurrentPY", "Array +Y Curr.", satcodec.Milliampere, calib.Linear{Gain: 1752970, Offset: -806367, Divisor: 1e6}},
	Current10V:             {"Current10V", "+10V Current", satcodec.Milliampere, calib.Linear{Gain: 142735, Offset: 371105, Divisor: 1e6}},
	VoltageMinus10V:        {"VoltageMinus10V", "-10V Voltage", satcodec.Volt, calib.Linear{Gain: -16609, Divisor: 1e6}},
	PCMInputCurrent:        {"PCMInputCurrent", "PCM Input Curr.", satcodec.Milliampere, calib.Linear{Gain: 223267, Offset: -117377, Divisor: 1e5}},
	ArrayTemperatureNY:     {"ArrayTemperatureNY", "-Y Array Temp.", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	OBCTemperature:         {"OBCTemperature", "OBC 1802 Temp.", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	MagnetometerX:          {"MagnetometerX", "Nav. Mag X", satcodec.Microtesla, calib.Linear{Gain: 1150, Offset: -577543, Divisor: 1e4}},
	MagnetometerZ:          {"MagnetometerZ", "Nav. Mag Z", satcodec.Microtesla, calib.Linear{Gain: 1103, Offset: -554780, Divisor: 1e4}},
	MagnetometerY:          {"MagnetometerY", "Nav. Mag Y", satcodec.Microtesla, calib.Linear{Gain: -1130, Offset: 577359, Divisor: 1e4}},
	ArrayCurrentNY:         {"ArrayCurrentNY", "Array -Y Curr.", satcodec.Milliampere, calib.Linear{Gain: 17854, Offset: -105338, Divisor: 1e4}},
	Voltage5V:              {"Voltage5V", "+5V Voltage", satcodec.Volt, calib.Linear{Gain: 73268, Divisor: 1e7}},
	BatteryVoltage:         {"BatteryVoltage", "Battery Voltage", satcodec.Volt, calib.Linear{Gain: 176724, Offset: -1033000, Divisor: 1e7}},
	BoomMotorTemperature:   {"BoomMotorTemperature", "Boom Motor Temp.", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	ArrayTemperaturePY:     {"ArrayTemperaturePY", "+Y Array Temp.", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	ADCSTemperature:        {"ADCSTemperature", "ADCS Box Temp.", satcodec.Celsius, calib.Linear{Gain: -3, Offset: 951, Divisor: 1e1}},
	MagnetorquerVoltage:    {"MagnetorquerVoltage", "MagTorq +/- Mag.", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	BoomDeployment:         {"BoomDeployment", "Boom Deployment", satcodec.Metre, calib.Linear{Gain: 1818, Offset: -110900, Divisor: 1e5}},
	Engineering2:           {"Engineering2", "Eng. 2", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	Receiver1Strength:      {"Receiver1Strength", "Rx. 1 Strength", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	Receiver2Strength:      {"Receiver2Strength", "Rx. 2 Strength", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	Engineering1:           {"Engineering1", "Eng. 1", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	Receiver1Discriminator: {"Receiver1Discriminator", "Rx. 1 Discrimin.", satcodec.Kilohertz, calib.Linear{Gain: 2315, Offset: -1296000, Divisor: 1e5}},
	Receiver2Discriminator: {"Receiver2Discriminator", "Rx. 2 Discrimin.", satcodec.Kilohertz, calib.Linear{Gain: 2315, Offset: -1157000, Divisor: 1e5}},
	TDECPEVoltage:          {"TDECPEVoltage", "TDE/CPE", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	RAMBank0Current:        {"RAMBank0Current", "RAMUNIT Bank 0", satcodec.Milliampere, calib.Linear{Gain: 1}},
	RAMBank1Current:        {"RAMBank1Current", "RAMUNIT Bank 1", satcodec.Milliampere, calib.Linear{Gain: 1}},
	RAMBank2Current:        {"RAMBank2Current", "RAMUNIT Bank 2", satcodec.Milliampere, calib.Linear{Gain: 1}},
	RAMBank3Current:        {"RAMBank3Current", "RAMUNIT Bank 3", satcodec.Milliampere, calib.Linear{Gain: 1}},
	PCECurrent:             {"PCECurrent", "PCE CPU Curr.", satcodec.Milliampere, calib.Linear{Gain: 416155, Offset: -24982, Divisor: 1e6}},
	BCRDACVoltage:          {"BCRDACVoltage", "BCR DAC Voltage", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	Receiver1AFC:           {"Receiver1AFC", "Rx. 1 AFC", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	EarthDetector:          {"EarthDetector", "Earth Detector", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
	Receiver2AFC:           {"Receiver2AFC", "Rx. 2 AFC", satcodec.Volt, calib.Linear{Gain: 5, Divisor: 1e3}},
}

// String returns the name of an analogue channel, or else "Channel" and the
// number.
func (c Channel) String() string {
	if int(c) < len(channels) {
		return channels[c].name
	}
	return "Channel" + strconv.Itoa(int(c))
}

// Scale returns the channel's equation and unit. A channel that is not analogue
// has a scale on which no count has a value.
func (c Channel) Scale() calib.Scale {
	if int(c) >= len(channels) {
		return calib.Scale{Max: maxValue}
	}
	return calib.Scale{Equation: channels[c].equation, Unit: channels[c].unit, Max: maxValue}
}

// field describes a sample of the channel, but for its place.
func (c Channel) field() satcodec.Field {
	scale := c.Scale()
	f := satcodec.Field{
		Name: c.String(), Bits: valueBits, LittleEndian: true, Encoding: satcodec.Unsigned,
		Unit: scale.Unit, Equation: scale.Equation, Uncalibrated: scale.Equation == nil,
	}
	if !f.Uncalibrated {
		f.Alias = channels[c].alias
	}
	return f
}
