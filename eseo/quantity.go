package eseo

import "github.com/satcodec/satcodec/calib"

// DCDCVoltage is the output voltage of the DC/DC converter.
//
//satcodec:linear Volts 0.1 0
type DCDCVoltage uint8

// DCDCCurrent is the output current of the DC/DC converter.
//
//satcodec:linear Milliamperes 5.131579 0
type DCDCCurrent uint8

// DCDCTemperature is the temperature of the DC/DC converter.
//
//satcodec:linear Celsius -0.7796212 98.19402
type DCDCTemperature uint8

// EnclosureTemperature is the temperature of the power supply's enclosure.
//
//satcodec:linear Celsius -0.7385868 97.74249
type EnclosureTemperature uint8

// ProcessorTemperature is the temperature of the payload's processor.
//
//satcodec:linear Celsius -0.7725984 94.95152
type ProcessorTemperature uint8

// Voltage3V3 is the voltage of the 3.3 V supply.
//
//satcodec:linear Volts 0.031141509 0
type Voltage3V3 uint8

// Current3V3 is the current of the 3.3 V supply.
//
//satcodec:linear Milliamperes 3.75 0
type Current3V3 uint8

// Voltage6V9 is the voltage of the transponder amplifier's 6 V or 9 V supply.
//
//satcodec:linear Volts 0.0885753425 0
type Voltage6V9 uint8

// Current6V9 is the current of the transponder amplifier's supply.
//
//satcodec:linear Milliamperes 2.5941175 -5.188235
type Current6V9 uint8

// Voltage9V is the voltage of the 9 V supply.
//
//satcodec:linear Volts 0.088171498 0
type Voltage9V uint8

// Current9V is the current of the 9 V supply.
//
//satcodec:linear Milliamperes 2.52778 0
type Current9V uint8

// Power is the transmitter's forward or reflected power, in no stated unit.
//
//satcodec:curve Value power
type Power uint8

var power = calib.Polynomial{Coefficients: []int64{0, 4995, 136}, Divisor: 1e4}

// FMTemperature is the temperature of the FM power amplifier.
//
//satcodec:linear Celsius -0.789929 97.5934
type FMTemperature uint8

// BPSKTemperature is the temperature of the BPSK power amplifier.
//
//satcodec:linear Celsius -0.8104347 91.93637
type BPSKTemperature uint8

// AmplifierCurrent is the current of either power amplifier.
//
//satcodec:linear Milliamperes 2.18 0
type AmplifierCurrent uint8

// DriverCurrent is the 3.3 V current of the BPSK oscillator and driver.
//
//satcodec:linear Milliamperes 0.8 0
type DriverCurrent uint8

// OscillatorTemperature is the temperature of the command receiver's oscillator.
//
//satcodec:linear Celsius -0.8592393 94.30121
type OscillatorTemperature uint8

// WheelVoltage is the voltage of the momentum wheel.
//
//satcodec:linear Volts 0.01 0
type WheelVoltage uint8

// WheelCurrent is the current of the momentum wheel.
//
//satcodec:linear Amperes 0.001 0
type WheelCurrent uint16

// WheelSpeed is the speed of the momentum wheel.
//
//satcodec:linear RPM 0.0004875 0
type WheelSpeed uint16

// Decidegrees is a panel or battery temperature in real-time data, of 12 bits.
//
//satcodec:linear Celsius 0.1 0
//satcodec:bits 12
type Decidegrees int16

// ShortDecidegrees is a panel temperature in whole-orbit data.
//
//satcodec:linear Celsius 0.1 0
type ShortDecidegrees int8

// TransponderRSSI is the signal strength at the transponder's receiver.
//
//satcodec:curve DBm transponderRSSI
type TransponderRSSI uint8

// CommandRSSI is the signal strength at the command receiver.
//
//satcodec:curve DBm commandRSSI
type CommandRSSI uint8

// CommandDoppler is the frequency offset at the command receiver.
//
//satcodec:curve Kilohertz commandDoppler
type CommandDoppler uint8

var transponderRSSI = calib.Table{
	{Count: 108, Value: -120}, {Count: 110, Value: -118}, {Count: 112, Value: -116}, {Count: 114, Value: -115},
	{Count: 116, Value: -114}, {Count: 117, Value: -113}, {Count: 118, Value: -112}, {Count: 120, Value: -111},
	{Count: 122, Value: -110}, {Count: 123, Value: -109}, {Count: 124, Value: -108}, {Count: 126, Value: -107},
	{Count: 128, Value: -106}, {Count: 130, Value: -105}, {Count: 131, Value: -104}, {Count: 133, Value: -103},
	{Count: 134, Value: -102}, {Count: 136, Value: -101}, {Count: 137, Value: -100}, {Count: 139, Value: -99},
	{Count: 140, Value: -98}, {Count: 144, Value: -96}, {Count: 147, Value: -94}, {Count: 151, Value: -92},
	{Count: 154, Value: -90}, {Count: 157, Value: -88}, {Count: 159, Value: -86}, {Count: 161, Value: -84},
	{Count: 163, Value: -82}, {Count: 165, Value: -80}, {Count: 168, Value: -78}, {Count: 171, Value: -76},
	{Count: 174, Value: -74}, {Count: 176, Value: -72}, {Count: 178, Value: -70}, {Count: 179, Value: -68},
	{Count: 180, Value: -66}, {Count: 181, Value: -64},
}

var commandRSSI = calib.Table{
	{Count: 93, Value: -120}, {Count: 95, Value: -118}, {Count: 96, Value: -117}, {Count: 98, Value: -116},
	{Count: 100, Value: -114}, {Count: 101, Value: -113}, {Count: 103, Value: -112}, {Count: 104, Value: -111},
	{Count: 106, Value: -109}, {Count: 108, Value: -108}, {Count: 109, Value: -107}, {Count: 110, Value: -106},
	{Count: 111, Value: -105}, {Count: 113, Value: -104}, {Count: 114, Value: -103}, {Count: 116, Value: -102},
	{Count: 117, Value: -101}, {Count: 118, Value: -100}, {Count: 119, Value: -99}, {Count: 121, Value: -98},
	{Count: 124, Value: -96}, {Count: 127, Value: -94}, {Count: 130, Value: -92}, {Count: 133, Value: -90},
	{Count: 135, Value: -88}, {Count: 136, Value: -86}, {Count: 138, Value: -84}, {Count: 140, Value: -82},
	{Count: 142, Value: -80}, {Count: 145, Value: -78}, {Count: 147, Value: -76}, {Count: 150, Value: -74},
	{Count: 152, Value: -72}, {Count: 153, Value: -70}, {Count: 155, Value: -68}, {Count: 156, Value: -64},
}

var commandDoppler = calib.Table{
	{Count: 76, Value: 12}, {Count: 77, Value: 11}, {Count: 78, Value: 10}, {Count: 80, Value: 9},
	{Count: 82, Value: 8}, {Count: 84, Value: 7}, {Count: 87, Value: 6}, {Count: 91, Value: 5},
	{Count: 95, Value: 4}, {Count: 100, Value: 3}, {Count: 105, Value: 2}, {Count: 110, Value: 1},
	{Count: 115, Value: 0}, {Count: 120, Value: -1}, {Count: 124, Value: -2}, {Count: 128, Value: -3},
	{Count: 131, Value: -4}, {Count: 134, Value: -5}, {Count: 136, Value: -6}, {Count: 138, Value: -7},
	{Count: 139, Value: -8}, {Count: 140, Value: -9},
}
