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

// declareLink takes any name, since -signals may add links. chooseLink checks it.
func (j *job) declareLink(flags *flag.FlagSet, name *satcodec.Format, usage string) {
	flags.StringVar((*string)(name), "link", "", usage+": "+listOf(j.links.Names()))
}

// chooseLink gives a name that is set the spelling of its link.
func (j *job) chooseLink(name *satcodec.Format) (err error) {
	if *name == "" {
		return nil
	}
	*name, err = choose("link", string(*name), j.links.Names(), func(f satcodec.Format) string { return string(f) })
	if err != nil {
		return misusef("-link: %v", err)
	}
	return nil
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
