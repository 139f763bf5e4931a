package cli

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
)

func (j *job) declareLink(flags *flag.FlagSet, name *satcodec.Format, usage string) {
	choiceFlag(flags, name, "link", usage, j.links.Names()...)
}

func declareSymbols(flags *flag.FlagSet, symbols *radio.SymbolType) {
	choiceFlag(flags, symbols, "symbols", "with -link, the symbols' `type` (bits has one a byte, packed eight; default float32)", radio.SymbolTypes()...)
}

func declareModulation(flags *flag.FlagSet, modulation *satcodec.Modulation, baud *float64, usage string) {
	choiceFlag(flags, modulation, "modulation", usage+" `modulation`", satcodec.FSK, satcodec.AFSK, satcodec.BPSK, satcodec.DBPSK, satcodec.CW)
	flags.Func("baud", usage+" baud `rate`", func(s string) (err error) {
		*baud, err = strconv.ParseFloat(s, 64)
		isFinite := !math.IsNaN(*baud) && !math.IsInf(*baud, 0)
		if err != nil || !isFinite || *baud <= 0 {
			return errors.New("want a number above 0")
		}
		return nil
	})
}

func rateFlag(flags *flag.FlagSet, rate *int, usage string) {
	flags.Func("rate", usage, func(s string) error {
		hertz, err := strconv.ParseFloat(s, 64)
		isWhole := hertz == math.Trunc(hertz)
		inRange := hertz >= audio.MinRate && hertz <= audio.MaxRate
		if err != nil || !isWhole || !inRange {
			return fmt.Errorf("want a whole number from %d to %d", audio.MinRate, audio.MaxRate)
		}
		*rate = int(hertz)
		return nil
	})
}
