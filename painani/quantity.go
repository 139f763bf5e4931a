package painani

// Charge is the battery's state of charge.
//
//satcodec:linear Percent 1/256 0
type Charge uint16

// LowVoltage is the voltage of a 3.3 V supply.
//
//satcodec:linear Volts 1/1000 0
type LowVoltage uint16

// HighVoltage is the voltage of a 5 V or 7.4 V supply.
//
//satcodec:linear Volts 1/500 0
type HighVoltage uint16

// PanelVoltage is the voltage of a solar panel.
//
//satcodec:linear Volts 0.006 0
type PanelVoltage uint16

// BatteryVoltage is the voltage of the battery.
//
//satcodec:linear Volts 156.25e-6 0
type BatteryVoltage uint16

// Current is the current of a panel, or of most supplies.
//
//satcodec:linear Amperes 1/1000 -1.5
type Current uint16

// CoarseCurrent is the current of the OBC, or of the ADCS's 3.3 V supply.
//
//satcodec:linear Amperes 1/125 -1.5
type CoarseCurrent uint16

// BatteryCurrent is the current of the battery.
//
//satcodec:linear Amperes 1/500 -3
type BatteryCurrent uint16

// OBCField is one axis of the OBC's magnetometer.
//
//satcodec:linear Milligauss 0.92 0
type OBCField int16

// ADCSField is one axis of the ADCS's magnetometer.
//
//satcodec:linear Microgauss 142.9 0
type ADCSField int16

// Rate is one axis of the ADCS's gyroscope.
//
//satcodec:linear DegreesPerSecond 0.01 0
type Rate int16
