package cli

import (
	"bufio"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/atomicfile"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio"
)

var vectorsVerb = verb{
	name: "vectors", arguments: "-sat NAME|-layer NAME [flags]", summary: "writes reference encodings, with their values and verdicts",
	examples: `  satcodec vectors -sat aistech -out vectors
  satcodec vectors -layer ax25 -n 1000 -seed 7 -as raw -out corpus
  satcodec vectors -sat eseo -type Fitter -n 5`,
	setUp: func(flags *flag.FlagSet, j *job) func([]string) error {
		var s suiteFlags
		var forms []string
		s.declare(flags, j, codectest.Version)
		dir := flags.String("out", "", "the `folder` to write into; without it, JSON lines go to standard output")
		flags.Func("as", "with -out, write only these `forms`: json, raw, go, kiss", func(list string) error {
			for _, name := range splitList(list) {
				form, err := choose("form", name, vectorForms(), func(s string) string { return s })
				if err != nil {
					return err
				}
				forms = append(forms, form)
			}
			return nil
		})
		return func(args []string) error {
			if len(args) > 0 || *dir == "" && forms != nil {
				return misusef("vectors takes no arguments but its flags, and -as needs -out")
			} else if forms == nil {
				forms = vectorForms()
			}
			return writeVectors(j, &s, *dir, forms)
		}
	},
}

func vectorForms() []string { return []string{"json", "raw", "go", "kiss"} }

// suiteFlags choose the vectors, for vectors and check alike.
type suiteFlags struct {
	suite            codectest.Suite
	satellite, layer satcodec.Format
	crc              string
	tailoring        tailoringFlags
}

// layers returns the names that -layer takes: the shared layers, and the links of a set.
func layers(links *link.Set) []satcodec.Format {
	others := slices.Concat(detect.Formats(), radio.DefaultLinks().Names(), links.Names())
	shared := slices.DeleteFunc(codectest.Formats(), func(f satcodec.Format) bool { return slices.Contains(others, f) })
	return append(shared, links.Names()...)
}

func (s *suiteFlags) declare(flags *flag.FlagSet, j *job, usualVersion int) {
	choiceFlag(flags, &s.satellite, "sat", "the `satellite`", j.set.Formats()...)
	choiceFlag(flags, &s.layer, "layer", "a shared `layer` or a link, in place of a satellite", layers(j.links)...)
	choiceFlag(flags, &s.crc, "crc",
		"with -layer csp or csp2, the `part` that the CRC covers (default data; header is header and data)", "data", "header")
	flags.IntVar(&s.suite.Count, "n", 0, "the `number` of vectors (default: every boundary and truncation, and some random ones)")
	flags.Uint64Var(&s.suite.Seed, "seed", 0, "the `seed` of the random values")
	listFlag(flags, &s.suite.Types, "type", "cover only these `types` of message, such as EPS,OBC")
	flags.IntVar(&s.suite.Version, "vectors-version", usualVersion,
		"the `version` of the vectors: 1, or 2, which has more frames to refuse")
	s.tailoring.declare(flags, &s.suite)
}

// vectors completes the suite from the flags, and returns its vectors.
func (s *suiteFlags) vectors(j *job) (iter.Seq[*codectest.Vector], error) {
	if s.satellite == "" && s.layer == "" && len(j.defined) == 1 {
		s.satellite = j.defined[0].Format
	}
	if (s.satellite == "") == (s.layer == "") {
		return nil, misusef("give either -sat or -layer, naming one of %s", listOf(slices.Concat(j.set.Formats(), layers(j.links))))
	}
	if s.crc != "" && !strings.HasPrefix(string(s.layer), string(csp.Format)) {
		return nil, misusef("-crc needs -layer csp or csp2")
	}
	if err := s.tailoring.apply(&s.suite, s.layer); err != nil {
		return nil, err
	}
	if s.suite.Version < 1 || s.suite.Version > codectest.LatestVersion {
		return nil, misusef("-vectors-version is %d; want 1 to %d", s.suite.Version, codectest.LatestVersion)
	}
	s.suite.Format = cmp.Or(s.satellite, s.layer)
	if s.crc == "header" {
		s.suite.CRCCoverage = csp.CoverHeaderAndData
	}
	if satellite, err := j.set.Lookup(s.satellite); err == nil {
		s.suite.Satellite = &satellite
	}
	if l, err := j.links.Lookup(s.layer); err == nil {
		s.suite.Link = &l
	}
	vectors, err := s.suite.Vectors()
	if err != nil {
		return nil, misuse{err}
	}
	return vectors, nil
}

// tailoringFlags state what a layer leaves to the mission.
type tailoringFlags struct {
	flags  *flag.FlagSet
	layers map[string][]satcodec.Format // that each flag is for

	pusEdition, pusCheck string
	fecf, ocf            bool
	frameSize            int
}

// onlyFor notes the layers that a flag is for, and returns its name.
func (t *tailoringFlags) onlyFor(name string, layers ...satcodec.Format) string {
	t.layers[name] = layers
	return name
}

func (t *tailoringFlags) declare(flags *flag.FlagSet, suite *codectest.Suite) {
	t.flags = flags
	t.layers = map[string][]satcodec.Format{}
	const packets, cltu = codectest.FormatPUS, codectest.FormatCLTU

	choiceFlag(flags, &t.pusEdition, t.onlyFor("pus-edition", packets), "with -layer pus, the `edition` (default c)", "a", "c")
	choiceFlag(flags, &t.pusCheck, t.onlyFor("pus-check", packets),
		"with -layer pus, the check `word` (default crc)", "crc", "iso", "none")
	flags.IntVar(&suite.PUS.TimeSize, t.onlyFor("pus-time", packets), 0,
		"with -layer pus, the `bytes` of time in telemetry, up to 255")
	flags.IntVar(&suite.PUS.CounterSize, t.onlyFor("pus-counter", packets), 0,
		"with -pus-edition a, the `bytes` of telemetry's counter: 0 or 1")
	flags.IntVar(&suite.PUS.ProcessSize, t.onlyFor("pus-process", packets), 0,
		"with -pus-edition a, the `bytes` of the source or destination: 0 to 2")

	flags.BoolVar(&t.fecf, t.onlyFor("fecf", tm.Format, aos.Format, tc.Format, cltu), false,
		"with -layer tm, aos, tc or cltu, the frames end in a check word")
	flags.BoolVar(&t.ocf, t.onlyFor("ocf", tm.Format, aos.Format), false,
		"with -layer aos, the frames have an OCF (a TM frame shows its own)")
	flags.IntVar(&t.frameSize, t.onlyFor("frame-size", tm.Format, aos.Format), 0,
		"with -layer tm or aos, the `bytes` of every frame (default: several sizes)")
	flags.BoolVar(&suite.AOS.HeaderCheck, t.onlyFor("header-check", aos.Format), false,
		"with -layer aos, a check follows the header")
	flags.IntVar(&suite.AOS.InsertSize, t.onlyFor("insert-size", aos.Format), 0, "with -layer aos, the `bytes` of the insert zone")
	flags.BoolVar(&suite.TC.Segments, t.onlyFor("segment-header", tc.Format, cltu), false,
		"with -layer tc or cltu, the frames of data have a segment header")
	flags.BoolVar(&suite.CLTU.Randomized, t.onlyFor("randomize", cltu), false, "with -layer cltu, the frames are randomized")
	flags.BoolVar(&suite.CLTU.Correct, t.onlyFor("must-correct", cltu), false,
		"with -layer cltu, a decoder must correct one wrong bit in a block")
}

// apply completes the suite, and refuses a flag that is for another layer.
func (t *tailoringFlags) apply(suite *codectest.Suite, layer satcodec.Format) (err error) {
	t.flags.Visit(func(f *flag.Flag) {
		layers, isTailoring := t.layers[f.Name]
		if isTailoring && !slices.Contains(layers, layer) {
			err = misusef("-%s is only for -layer %s", f.Name, listOf(layers))
		}
	})
	switch layer {
	case codectest.FormatPUS:
		editions := map[string]pus.Edition{"": pus.EditionC, "c": pus.EditionC, "a": pus.EditionA}
		checks := map[string]pus.Check{"": pus.CRC16, "crc": pus.CRC16, "iso": pus.ISO, "none": pus.None}
		suite.PUS.Edition = editions[t.pusEdition]
		suite.PUS.Check = checks[t.pusCheck]
	case tm.Format:
		suite.TM = tm.Codec{FECF: t.fecf, FrameSize: t.frameSize}
	case aos.Format:
		suite.AOS.FECF = t.fecf
		suite.AOS.OCF = t.ocf
		suite.AOS.FrameSize = t.frameSize
	case tc.Format, codectest.FormatCLTU:
		suite.TC.FECF = t.fecf
	}
	return err
}

// A vectorWriter writes each vector in every form that it has been given.
type vectorWriter struct {
	forms []func(*codectest.Vector) error
	files []vectorFile
}

type vectorFile struct {
	*atomicfile.File
	buffer *bufio.Writer
}

// commit puts the files in place. Until then, those of an earlier run stay as they are.
func (w *vectorWriter) commit() error {
	for _, f := range w.files {
		if err := f.buffer.Flush(); err != nil {
			return err
		}
		if err := f.Commit(); err != nil {
			return err
		}
	}
	return nil
}

func (w *vectorWriter) discard() {
	for _, f := range w.files {
		f.Discard()
	}
}

func writeVectors(j *job, flags *suiteFlags, dir string, forms []string) error {
	vectors, err := flags.vectors(j)
	if err != nil {
		return err
	}
	var w vectorWriter
	defer w.discard()
	if dir == "" {
		w.addJSON(j.out)
	} else if err := w.open(filepath.Join(dir, string(flags.suite.Format)), forms); err != nil {
		return err
	}
	total, verdicts := 0, map[codectest.Verdict]int{}
	for v := range vectors {
		for _, write := range w.forms {
			if err := errors.Join(j.stopped(), write(v)); err != nil {
				return err
			}
		}
		total++
		verdicts[v.Verdict]++
	}
	if err := w.commit(); err != nil {
		return err
	}
	j.note("%s of version %d: %d to accept, %d to reject, %d either way", fault.Count(total, "vector"), flags.suite.Version,
		verdicts[codectest.Accept], verdicts[codectest.Reject], verdicts[codectest.Either])
	flags.noteCoverage(j)
	return nil
}

// noteCoverage says how much of a definition the vectors reach.
func (s *suiteFlags) noteCoverage(j *job) {
	if s.suite.Satellite == nil || s.suite.Satellite.Definition == nil {
		return
	}
	coverage, _ := s.suite.Coverage() // the suite has given its vectors
	j.note("%s", coverage)
}

func (w *vectorWriter) open(stem string, forms []string) (err error) {
	if err := os.MkdirAll(filepath.Dir(stem), 0o777); err != nil {
		return err
	}
	for _, form := range vectorForms() {
		switch {
		case err != nil || !slices.Contains(forms, form):
		case form == "json":
			err = w.create(stem+".jsonl", w.addJSON)
		case form == "kiss":
			err = w.create(stem+".kiss", w.addKISS)
		case form == "raw":
			err = w.addFolder(stem+"-raw", func(frame []byte) []byte { return frame })
		default:
			err = w.addFolder(stem+"-go", func(frame []byte) []byte { return fmt.Appendf(nil, "go test fuzz v1\n[]byte(%q)\n", frame) })
		}
	}
	return err
}

func (w *vectorWriter) create(path string, add func(io.Writer)) error {
	file, err := output{flag: "-out", path: path}.create()
	if err != nil {
		return err
	}
	buffer := bufio.NewWriter(file)
	w.files = append(w.files, vectorFile{file, buffer})
	add(buffer)
	return nil
}

func (w *vectorWriter) addJSON(out io.Writer) {
	w.forms = append(w.forms, func(v *codectest.Vector) error {
		line, err := v.MarshalJSON()
		if err == nil {
			_, err = out.Write(append(line, '\n'))
		}
		return err
	})
}

func (w *vectorWriter) addKISS(out io.Writer) {
	frames := kiss.NewWriter(out)
	w.forms = append(w.forms, func(v *codectest.Vector) error { return frames.Write(&kiss.Frame{Data: v.Data}) })
}

func (w *vectorWriter) addFolder(dir string, content func(frame []byte) []byte) error {
	w.forms = append(w.forms, func(v *codectest.Vector) error {
		return os.WriteFile(filepath.Join(dir, fmt.Sprintf("%07d", v.Index)), content(v.Data), 0o666)
	})
	return os.MkdirAll(dir, 0o777)
}
