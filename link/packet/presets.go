package packet

import (
	"strconv"

	"github.com/sigurn/crc16"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/link"
)

// Presets returns the links of known satellites: light-1, geoscan, reaktor, aalto-1, binar-1,
// binar-2, lucky-7, fossasat, grizu-263a, diy-1 and spino. Endurosat's radios use binar-1.
//
// A light-1 frame of 63 or 71 bytes has the bits of a geoscan frame that starts with that number.
// It is the likelier reading, so light-1 comes first.
func Presets() []link.Link {
	var links []link.Link
	for _, c := range presets() {
		links = append(links, c.Link())
	}
	return links
}

// GEOSCAN returns the geoscan link for one size alone, under a name such as geoscan-66. As in a
// SatYAML file, the size includes the CRC. The preset tries both 66 and 74.
func GEOSCAN(frameSize int) link.Link {
	c := geoscan(frameSize - crcSize)
	c.Name += satcodec.Format("-" + strconv.Itoa(frameSize))
	return c.Link()
}

func geoscan(sizes ...int) Config {
	return Config{Name: "geoscan", Sync: 0x930B51DE, Tolerance: 2, Sizes: sizes, Whitening: link.PN9, CRC: CMS()}
}

func fsk(bauds ...float64) (signals []satcodec.Signal) {
	for _, baud := range bauds {
		signals = append(signals, satcodec.Signal{Modulation: satcodec.FSK, Baud: baud})
	}
	return signals
}

func presets() []Config {
	// gr-satellites waits for the longest body that a length byte can state.
	const longest = 272
	return []Config{
		{Name: "light-1", Sync: 0x930B51DE, Tolerance: 2, Whitening: link.PN9, CRC: CMS(), FillTo: longest, Usual: fsk(2400)},
		geoscan(64, 72),
		{Name: "reaktor", Sync: 0x352E352E, Tolerance: 2, Whitening: link.PN9, CRC: CMS(), FillTo: longest},
		{
			Name: "aalto-1", Sync: 0x352E352E, Tolerance: 2, Whitening: link.PN9, CRC: crc16.CRC16_X_25, CRCLowFirst: true,
			FillTo: longest, Usual: []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 9600, Index: 0.625}},
		},
		{
			Name: "binar-1", Sync: 0xAA7E, Length: Length{Delivered: true}, CRC: crc16.CRC16_CCITT_FALSE,
			FillTo: longest, Usual: fsk(9600, 1200),
		},
		{Name: "binar-2", Sync: 0xD391D391, Tolerance: 1, CRC: CMS(), FillTo: longest},
		{
			Name: "lucky-7", Sync: 0x2DD4, Sizes: []int{35}, Whitening: link.PN9SiLabs, CRC: CMS(),
			Usual: []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 4800, Index: 2}},
		},
		{Name: "fossasat", Sync: 0x55551212, Whitening: link.PN9Semtech, CRC: SX126x(), FillTo: longest},
		{
			Name: "grizu-263a", Sync: 0x0123456789ABCDEF, Tolerance: 6, Whitening: link.PN9Grizu, CRC: CMS(),
			FillTo: longest, Usual: fsk(2400),
		},
		{
			Name: "diy-1", Sync: 0x2DD4, Length: Length{Offset: 4, Delivered: true}, CRC: crc16.CRC16_XMODEM,
			FillTo: longest, Usual: fsk(500),
		},
		{
			Name: "spino", Sync: 0x2EFC9827, Length: Length{Offset: 16, Wide: true, LowFirst: true, Extra: 4, Delivered: true},
			MaxSize: 238, CRC: crc16.CRC16_XMODEM, CRCLowFirst: true, FillTo: 240, Usual: fsk(9600, 2400),
		},
	}
}
