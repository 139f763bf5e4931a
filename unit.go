package satcodec

// A Unit is the symbol of a unit of measurement. Counts and states have none.
type Unit string

// The units that the five satellites use.
const (
	Volt            Unit = "V"
	Millivolt       Unit = "mV"
	Ampere          Unit = "A"
	Milliampere     Unit = "mA"
	Celsius         Unit = "°C"
	Percent         Unit = "%"
	Second          Unit = "s"
	Millisecond     Unit = "ms"
	Hour            Unit = "h"
	Day             Unit = "d"
	Hertz           Unit = "Hz"
	Kilohertz       Unit = "kHz"
	DBm             Unit = "dBm"
	Byte            Unit = "B"
	Metre           Unit = "m"
	Kilometre       Unit = "km"
	Degree          Unit = "°"
	DegreePerSecond Unit = "°/s"
	RPM             Unit = "rpm"
	Kilopascal      Unit = "kPa"
	Microtesla      Unit = "µT"
	Milligauss      Unit = "mG"
	Microgauss      Unit = "µG"
)
