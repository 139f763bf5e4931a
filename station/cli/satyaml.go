package cli

import (
	"flag"
	"os"

	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio/satyaml"
	"github.com/satcodec/satcodec/station"
)

// A signalsFile is the flag that names a SatYAML file.
type signalsFile struct{ path string }

func (f *signalsFile) declare(flags *flag.FlagSet, usage string) {
	flags.StringVar(&f.path, "signals", "", usage+" of this SatYAML `file`, as gr-satellites has them")
}

// load gives the job the file's links, and the options its downlinks.
func (f *signalsFile) load(j *job, o *station.Options) error {
	if f.path == "" {
		return nil
	}
	if err := j.guard([]string{f.path}); err != nil {
		return err
	}
	file, err := os.Open(f.path)
	if err != nil {
		return misusef("-signals: %v", err)
	}
	defer file.Close()
	satellite, err := satyaml.Read(file, j.links)
	if err != nil {
		return misusef("-signals %s: %v", fault.Path(f.path), err)
	}
	for _, missing := range satellite.Missing {
		j.note("%s: %v; its other downlinks are used", fault.Path(f.path), missing)
	}
	j.links = satellite.Links
	o.Links, o.Recording.Signals = satellite.Links, satellite.Signals
	return nil
}
