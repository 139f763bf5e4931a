package cli

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/atomicfile"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
)

// A sound is the flags that write frames to a WAV file, and that file.
type sound struct {
	path   string
	wanted satcodec.Signal
	config radio.TransmitterConfig

	transmitter *radio.Transmitter
	file        *atomicfile.File // nil for standard output
	wav         *audio.Writer
	samples     []float32
}

func (s *sound) declare(flags *flag.FlagSet) {
	flags.StringVar(&s.path, "wav", "", "write sound to this WAV `file`, or to standard output for -")
	declareModulation(flags, &s.wanted.Modulation, &s.wanted.Baud, "with -wav, send with this")
	rateFlag(flags, &s.config.Rate, "with -wav, the sample rate in `Hz` (default 48000)")
	flags.BoolVar(&s.config.IQ, "iq", false, "with -wav, write I and Q in two channels")
	fillerFlag(flags, &s.config.Lead, "lead", "with -wav, the `time` of filler before each frame (default 100ms)")
	fillerFlag(flags, &s.config.Tail, "tail", "with -wav, the `time` of filler after each frame (default 8 bytes)")
	flags.Uint64Var(&s.config.Seed, "seed", 0, "with -ebn0, the `seed` of the noise")
	flags.Func("ebn0", "with -wav, add white noise for this Eb/N0 in `dB`", func(text string) (err error) {
		const limit = 100
		s.config.Noise = true
		s.config.EbN0, err = strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(s.config.EbN0) || math.Abs(s.config.EbN0) > limit {
			return fmt.Errorf("want a number from %d to %d", -limit, limit)
		}
		return nil
	})
}

func fillerFlag(flags *flag.FlagSet, length *time.Duration, name, usage string) {
	flags.Func(name, usage, func(text string) (err error) {
		const longest = 10 * time.Second
		*length, err = time.ParseDuration(text)
		if err != nil || *length < 0 || *length > longest {
			return fmt.Errorf("want a time of up to %v, such as 300ms", longest)
		}
		*length = max(*length, time.Nanosecond) // zero would mean the default
		return nil
	})
}

func (s *sound) check(j *job) error {
	hasSoundFlags := s.config != radio.TransmitterConfig{} || s.wanted.Modulation != "" || s.wanted.Baud != 0
	if s.path == "" && hasSoundFlags {
		return misusef("-modulation, -baud, -rate, -iq, -lead, -tail, -ebn0 and -seed need -wav")
	}
	if s.config.Seed != 0 && !s.config.Noise {
		return misusef("-seed needs -ebn0")
	}
	s.config.Rate = cmp.Or(s.config.Rate, 48000)
	s.config.Links = j.links
	s.transmitter = radio.NewTransmitter(s.config)
	return nil
}

// send adds a frame to the file. The first one creates it, so that a run which sends
// nothing leaves an older file alone.
func (s *sound) send(j *job, signal satcodec.Signal, frame []byte) (err error) {
	s.samples, err = s.transmitter.Append(s.samples[:0], signal, frame)
	if err != nil {
		return err
	}
	if s.wav == nil {
		if err := s.create(j); err != nil {
			return err
		}
	}
	return s.wav.Write(s.samples)
}

func (s *sound) create(j *job) (err error) {
	var out io.Writer = j.out
	if s.path != standardStream {
		s.file, err = soundOutput(s.path).create()
		if err != nil {
			return err
		}
		out = s.file
	}
	format := audio.Format{Rate: s.config.Rate, Channels: 1, Samples: audio.S16}
	if s.config.IQ {
		format.Channels = 2
	}
	s.wav, err = audio.NewWriter(out, format)
	return err
}

// close ends the sound. Only a file that was written without a fault replaces an older one.
func (s *sound) close() error {
	if s.file != nil {
		defer s.file.Discard()
	}
	if s.wav == nil {
		return nil
	}
	if err := s.wav.Close(); err != nil {
		return err
	}
	if s.file == nil {
		return nil
	}
	return s.file.Commit()
}
