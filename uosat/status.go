package uosat

import (
	"strconv"

	"github.com/satcodec/satcodec"
)

// A StatusBit is one of the digital status points, 0 to 100. Bit 0 is the most
// significant bit of channel 64, bit 12 that of channel 65, and so on.
type StatusBit uint8

// StatusBits is the number of status bits that have a name.
const StatusBits = 101

const firstStatusChannel, lastStatusChannel = 64, 72

// LookupStatusBit finds a status bit by the name that its String method gives.
func LookupStatusBit(name string) (StatusBit, bool) {
	for i := range statusBits {
		if statusBits[i].name == name {
			return StatusBit(i), true
		}
	}
	return 0, false
}

// String returns the bit's name, such as "Downlink".
func (b StatusBit) String() string {
	if b < StatusBits {
		return statusBits[b].name
	}
	return "StatusBit" + strconv.Itoa(int(b))
}

// State returns what the bit means when it is set or clear, such as "On". It
// returns "" for a bit that has no name.
func (b StatusBit) State(set bool) string {
	switch {
	case b >= StatusBits:
		return ""
	case set:
		return statusBits[b].set
	}
	return statusBits[b].clear
}

// place returns the bit's channel, and its position there from the lowest bit.
func (b StatusBit) place() (c Channel, shift int) {
	return firstStatusChannel + Channel(b/valueBits), valueBits - 1 - int(b%valueBits)
}

// field describes the bit, with its offset within an item.
func (b StatusBit) field() satcodec.Field {
	_, shift := b.place()
	return satcodec.Field{
		Name: b.String(), Alias: statusBits[b].alias, Offset: shift, Bits: 1, LittleEndian: true, Encoding: satcodec.Unsigned,
		States: []satcodec.State{{Raw: 0, Name: b.State(false)}, {Raw: 1, Name: b.State(true)}},
	}
}

// OBC stands for the 1802 computer, since a name cannot begin with a digit.
var statusBits = [StatusBits]struct{ name, alias, set, clear string }{
	0:   {"Downlink", "Downlink", "On", "Off"},
	1:   {"PCEDownlinkKeying", "PCE Downlink keying", "On", "Off"},
	2:   {"OBCLoad", "1802 load", "WaitL", "WaitH"},
	3:   {"DigitalMux2", "Digital MUX Bit 2", "1", "0"},
	4:   {"SpareDemodulator", "Spare Demod", "FSK", "AFSK"},
	5:   {"MagnetorquerPower5V", "Magnetorquer Power +5V", "On", "Off"},
	6:   {"PyrosEnabled", "Pyros", "Enable", "Disable"},
	7:   {"BCR1DAC", "BCR 1 DAC Enable", "On", "Off"},
	8:   {"CommandMux0", "Command MUX Bit 0", "1", "0"},
	9:   {"VLSIChipSelect", "VLSI Chip Select", "1", "0"},
	10:  {"UplinkMuxDASH0", "Uplink Multiplexer DASH0", "Enable", "Disable"},
	11:  {"SpareDASH0", "SPARE DASH0", "Enable", "Disable"},
	12:  {"DownlinkSelect", "Downlink Select", "1", "0"},
	13:  {"RAMDiskPower", "RAMDISK power", "On", "Off"},
	14:  {"OBCBoot", "1802 boot", "Addr0000", "Addr8000"},
	15:  {"DigitalMux1", "Digital MUX Bit 1", "1", "0"},
	16:  {"Receiver1Demodulator", "Rx 1 Demod", "FSK", "AFSK"},
	17:  {"MagnetorquerPowerMinus10V", "Magnetorquer Power -10V", "On", "Off"},
	18:  {"PyrosFire", "Pyros", "Fire", "NoFire"},
	19:  {"BCR2DAC", "BCR 2 DAC Enable", "On", "Off"},
	20:  {"CommandMux1", "Command MUX Bit 1", "1", "0"},
	21:  {"TelemetryReset", "Telemetry reset", "Reset", "Run"},
	22:  {"UplinkMuxDASH1", "Uplink Mutliplexer DASH1", "Enable", "Disable"},
	23:  {"SpareDASH1", "SPARE DASH1", "Enable", "Disable"},
	24:  {"DownlinkFrequency", "Downlink Frequency", "VITA", "435.070"},
	25:  {"Bank0", "Bank 0", "On", "Off"},
	26:  {"OBCMemory", "1802 Prom/Ram", "RAM", "ROM"},
	27:  {"DigitalMux0", "Digital MUX Bit 0", "1", "0"},
	28:  {"Receiver2Demodulator", "Rx 2 Demod", "FSK", "AFSK"},
	29:  {"MagnetorquerStr", "Magnetorquer Str", "1", "0"},
	30:  {"BoomPower14V", "Boom Power +14V", "On", "Off"},
	31:  {"EUDPower", "EUD Power", "On", "Off"},
	32:  {"CommandMux2", "Command MUX Bit 2", "1", "0"},
	33:  {"TelemetryRATSelect", "Telemetry RAT select", "1802", "PCE"},
	34:  {"OBCDASH0", "1802 DASH0", "Enable", "Disable"},
	35:  {"DASHMux0", "DASH Rx/TLM MUX Bit 0", "1", "0"},
	36:  {"DownlinkPower", "Downlink Power", "High", "Low"},
	37:  {"Bank1", "Bank 1", "On", "Off"},
	38:  {"OBCEDAC", "1802 EDAC", "Disable", "Enable"},
	39:  {"AudioMux2", "Audio MUX Bit 2", "1", "0"},
	40:  {"DownlinkSelect0", "Downlink Select", "DASH0", "SPARE0"},
	41:  {"MagnetorquerB4", "Magnetorquer B4", "1", "0"},
	42:  {"Boom", "Boom", "Enabled", "Disabled"},
	43:  {"PCEEDAC", "PCE EDAC", "Enable", "Disable"},
	44:  {"SerialCommandWatchdog", "Serial Command Watchdog", "Reset", "Run"},
	45:  {"TelemetryDwellSelect", "Telemetry dwell select", "DASH0", "DASH1"},
	46:  {"OBCDASH1", "1802 DASH1", "Enable", "Disable"},
	47:  {"DASHMux1", "DASH Rx/TLM MUX Bit 1", "1", "0"},
	48:  {"PCEPower", "PCE CPU power", "On", "Off"},
	49:  {"Bank2", "Bank 2", "On", "Off"},
	50:  {"CPETDEPower", "CPE/TDE Power", "On", "Off"},
	51:  {"AudioMux1", "Audio MUX Bit 1", "1", "0"},
	52:  {"DownlinkSelect1", "Downlink Select", "SPARE1", "DASH1"},
	53:  {"MagnetorquerB3", "Magnetorquer B3", "1", "0"},
	54:  {"BoomExtend", "Boom Extend", "Moving!", "Off"},
	55:  {"PCEROM", "PCE ROM", "Hi", "Low"},
	56:  {"OBCDMASelect0", "1802 DMA Select Bit 0", "1", "0"},
	57:  {"TelemetryFrameCounter", "Telemetry frame counter", "Inhibit", "Advance"},
	58:  {"PCEDASH0", "PCE DASH0", "Enable", "Disable"},
	59:  {"SparePROMSelect", "SPARE PROM Select", "Hi", "Low"},
	60:  {"Receiver1AFCEnabled", "Rx 1 AFC", "On", "Off"},
	61:  {"Bank3", "Bank 3", "On", "Off"},
	62:  {"CPECodeCopy", "CPE Code", "Copy 1", "Copy 0"},
	63:  {"AudioMux0", "Audio MUX Bit 0", "1", "0"},
	64:  {"TelemetryPower", "Telemetry Power", "On", "Off"},
	65:  {"MagnetorquerB2", "Magnetorquer B2", "1", "0"},
	66:  {"BoomRetract", "Boom Retract", "Moving!", "Off"},
	67:  {"TDEMode", "TDE Mode", "Read", "Measure"},
	68:  {"OBCDMASelect1", "1802 DMA Select Bit 1", "1", "0"},
	69:  {"TelemetryDwellRead", "Telemetry dwell read", "On", "Off"},
	70:  {"PCEDASH1", "PCE DASH1", "Enable", "Disable"},
	71:  {"SpareReset", "SPARE Reset", "Run", "Reset"},
	72:  {"Receiver2AFCEnabled", "Rx 2 AFC", "On", "Off"},
	73:  {"OBCPower", "1802 power", "On", "Off"},
	74:  {"CPECode", "CPE Code", "Bootloader", "CPE"},
	75:  {"Receiver1Frequency", "Rx 1 Frequency", "VITA", "145.975"},
	76:  {"MagnetometerPower", "Nav Mag Power", "On", "Off"},
	77:  {"MagnetorquerB1", "Magnetorquer B1", "1", "0"},
	78:  {"RedundantPCM", "Redundant PCM", "Toggle", "Toggle"},
	79:  {"SpareComputerPower", "SPARE Computer Power", "On", "Off"},
	80:  {"TelemetryMode", "Telemetry Mode", "Serial", "RAT"},
	81:  {"TelemetryDwellWrite", "Telemetry dwell write", "On", "Off"},
	82:  {"CPETDEDASH0", "CPE/TDE DASH0", "Enable", "Disable"},
	83:  {"SpareEDAC", "SPARE EDAC", "Disable", "Enable"},
	84:  {"PCEReset", "PCE Reset", "Run", "Reset"},
	85:  {"OBCReset", "1802 Reset", "ClearL", "ClearH"},
	86:  {"CPEReset", "CPE Reset", "Reset", "Run"},
	87:  {"Receiver2Frequency", "Rx 2 Frequency", "VITA", "145.900"},
	88:  {"MagnetorquerPower14V", "Magnetorquer Power +14V", "On", "Off"},
	89:  {"MagnetorquerB0", "Magnetorquer B0", "1", "0"},
	90:  {"BCRSelect", "BCR Select", "Toggle", "Toggle"},
	91:  {"DownlinkMode", "Downlink Mode", "Sync", "Asynch"},
	92:  {"TelemetryRate", "Telemetry Rate", "9600", "1200"},
	93:  {"TelemetryVLSIPower", "Telemetry VLSI Power", "On", "Off"},
	94:  {"CPETDEDASH1", "CPE/TDE DASH1", "Enable", "Disable"},
	95:  {"SpareCPUSpeed", "SPARE CPU Speed Select", "4 Mhz", "1 MHz"},
	96:  {"OBCQOutput", "1802 'Q' output", "1", "0"},
	97:  {"PyrosUnfired", "Pyros", "Not Fired", "Fired"},
	98:  {"BCRSelected", "BCR Selected", "B", "A"},
	99:  {"Batteries", "Batteries", "Discharge", "Charge"},
	100: {"PCMSelected", "PCM Selected", "B", "A"},
}
