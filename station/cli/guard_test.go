//go:build linux || darwin

package cli

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
)

// A workspace is a folder of captures and earlier outputs, in which command lines run.
type workspace struct {
	t   *testing.T
	dir string
}

func newWorkspace(t *testing.T) workspace {
	w := workspace{t, t.TempDir()}
	frame := hexLines(eps(8291))
	packet := hexLines(&painani.ImagePacket{Index: 1})
	testkit.OK(t, os.MkdirAll(w.path("e/deep"), 0o777))
	testkit.OK(t, os.Mkdir(w.path("links"), 0o777))
	for name, content := range map[string]string{
		"a.hex": frame, "b.hex": frame, "e/a.csv": frame, "e/deep/b.csv": frame, "empty": "", "packet.hex": packet, "packet.png": packet,
		"a.wav": must(t, frame, "encode -wav -"), "b.wav": must(t, frame, "encode -wav -"), "other.html": "<html>", "good.html": must(t, frame, "report"),
	} {
		testkit.OK(t, os.WriteFile(w.path(name), []byte(content), 0o666))
	}
	testkit.OK(t, os.Symlink("a.hex", w.path("soft")))
	testkit.OK(t, os.Symlink("../a.hex", w.path("links/soft")))
	testkit.OK(t, os.Link(w.path("a.hex"), w.path("hard")))
	return w
}

func (w workspace) path(name string) string { return w.dir + "/" + name }

// files returns the content of each regular file.
func (w workspace) files() map[string]string {
	files := map[string]string{}
	testkit.OK(w.t, fs.WalkDir(os.DirFS(w.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			files[name] = string(testkit.Must(os.ReadFile(w.path(name))))
		}
		return err
	}))
	return files
}

// run runs a command line as a shell would, with <, >, >> and 2>> in front of a name. In it,
// and in what the command prints, ./ is the workspace.
func (w workspace) run(ctx context.Context, line string) outcome {
	var out, err strings.Builder
	command := Command{Stdout: &out, Stderr: &err}
	open := func(path string, flags int) *os.File {
		file := testkit.Must(os.OpenFile(path, flags, 0o666))
		w.t.Cleanup(func() { _ = file.Close() })
		return file
	}
	var args []string
	for _, word := range strings.Fields(strings.ReplaceAll(line, "./", w.path(""))) {
		path := strings.TrimLeft(word, "2<>")
		switch strings.TrimSuffix(word, path) {
		case "<":
			command.Stdin = open(path, os.O_RDONLY)
		case ">":
			command.Stdout = open(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
		case ">>":
			command.Stdout = open(path, os.O_WRONLY|os.O_APPEND)
		case "2>>":
			command.Stderr = open(path, os.O_WRONLY|os.O_APPEND)
		default:
			args = append(args, word)
		}
	}
	code := command.Run(ctx, args...)
	short := strings.NewReplacer(w.path(""), "./")
	return outcome{code, short.Replace(out.String()), short.Replace(err.String())}
}

func TestARefusalLeavesEveryFileAsItWas(t *testing.T) {
	for line, want := range map[string]string{
		"encode -wav ./a.wav ./b.wav ./a.hex":                            "the argument ./b.wav is a WAV file too",
		"command csp ping -source 1 -destination 2 -wav ./a.wav ./b.wav": "the argument ./b.wav is a WAV file too",
		"report -out ./good.html ./other.html ./a.hex":                   "the argument ./other.html is a page too",
		"report -out ./a.wav ./b.hex":                                    "-out would replace ./a.wav, which is not a page",
		"report -out ./a.wav -kiss-tcp nowhere":                          "which is not a page",
		"encode -wav ./a.hex ./b.hex":                                    "-wav would replace ./a.hex, which is not a WAV file",
		"report -out ./e/a.csv ./e":                                      "-out would replace ./e/a.csv, a file of the input folder ./e",
		"report -out ./e/deep/b.csv ./e":                                 "a file of the input folder ./e",
		"report -out ./good.html ./":                                     "a file of the input folder",
		"report -out ./a.hex ./links":                                    "./links/soft, a file of the input folder ./links",
		"report -out ./soft ./a.hex":                                     "-out would replace the input ./a.hex",
		"report -out ./a.hex ./soft":                                     "-out would replace the input ./soft",
		"report -out ./hard ./a.hex":                                     "-out would replace the input ./a.hex",
		"report -out ./e//a.csv ./e/a.csv":                               "-out would replace the input ./e/a.csv",
		"report -out ./b.hex <./b.hex":                                   "-out would replace the file on standard input",
		"encode -wav ./a.hex <./a.hex":                                   "-wav would replace the file on standard input",
		"encode -wav ./a.wav ./b.hex - <./a.wav":                         "-wav would replace the file on standard input",
		"decode -images ./ ./packet.png":                                 "-images would replace the input ./packet.png",
		"frames ./a.hex >>./a.hex":                                       "standard output would be written into the input ./a.hex",
		"frames <./a.hex >>./hard":                                       "standard output would be written into the file on standard input",
		"decode ./b.hex ./a.hex >>./soft":                                "standard output would be written into the input ./a.hex",
		"inspect ./e >>./e/a.csv":                                        "a file of the input folder ./e",
		"check -sat eseo -map ./empty x >>./empty":                       "standard output goes to the input ./empty",
		"encode ./a.hex >>./a.hex":                                       "standard output would be written into",
		"encode -wav - ./a.hex >>./a.hex":                                "standard output would be written into",
		"report ./a.hex >>./a.hex":                                       "standard output would be written into",
		"frames ./a.hex 2>>./a.hex":                                      "standard error would be written into the input ./a.hex",
		"frames ./a.hex >>./a.hex 2>>./a.hex":                            "",

		"command csp uptime -source 10 -destination 1 -wav ./a.hex": "which is not a WAV file",
	} {
		t.Run(line, func(t *testing.T) {
			w := newWorkspace(t)
			before := w.files()
			o := w.run(context.Background(), line)
			testkit.Equal(t, w.files(), before)
			testkit.Equal(t, o.code, exitMisuse)
			testkit.Contains(t, o.out+o.err, want)
		})
	}
}

func TestAnInputThatTheShellEmptiedIsReported(t *testing.T) {
	for _, line := range []string{"frames ./a.hex >./a.hex", "frames ./b.hex ./a.hex >./a.hex", "frames <./a.hex >./a.hex", "frames ./e >./e/a.csv"} {
		t.Run(line, func(t *testing.T) {
			o := newWorkspace(t).run(context.Background(), line)
			testkit.Equal(t, o.code, exitMisuse)
			testkit.Contains(t, o.err, "standard output goes to", "it is empty, as the shell's > leaves a file")
		})
	}
}

func TestAFailedRunKeepsAGoodOutput(t *testing.T) {
	for _, line := range []string{"report -out ./good.html ./typo.csv", "report -out ./good.html ./empty", "encode -wav ./a.wav ./typo.hex"} {
		t.Run(line, func(t *testing.T) {
			w := newWorkspace(t)
			before := w.files()
			testkit.Equal(t, w.run(context.Background(), line).code, exitFailed)
			testkit.Equal(t, w.files(), before)
		})
	}
	t.Run("interrupted", func(t *testing.T) {
		w := newWorkspace(t)
		before := w.files()
		ctx, interrupt := context.WithCancel(context.Background())
		interrupt()
		testkit.Contains(t, w.run(ctx, "report -out ./good.html ./a.hex").err, "./good.html is left as it was")
		testkit.Equal(t, w.files(), before)
	})
}

func TestHarmlessOutputsAreWritten(t *testing.T) {
	const page, sound, picture = "<!DOCTYPE html>", "RIFF", "\x89PNG"
	for _, c := range []struct{ line, file, start string }{
		{"report -out ./good.html ./a.hex ./b.hex", "good.html", page},
		{"report -out ./good.html ./a.hex ./b.hex <./good.html", "good.html", page}, // standard input is not read
		{"report -out ./empty ./a.hex", "empty", page},
		{"report -out ./e/new.html ./e", "e/new.html", page},
		{"encode -wav ./a.wav ./a.hex ./b.hex", "a.wav", sound},
		{"encode -wav ./e/deep/new.wav ./e", "e/deep/new.wav", sound},
		{"frames ./a.hex >>./b.hex", "b.hex", hexLines(eps(8291), eps(8291))},
		{"decode -images ./ ./packet.hex", "packet-2.png", picture}, // packet.png is no picture
	} {
		t.Run(c.line, func(t *testing.T) {
			w := newWorkspace(t)
			before := w.files()
			testkit.Equal(t, w.run(context.Background(), c.line).code, exitOK)
			after := w.files()
			if after[c.file] == before[c.file] {
				t.Fatalf("%s was not written", c.file)
			}
			testkit.Equal(t, after[c.file][:len(c.start)], c.start)
			delete(before, c.file)
			delete(after, c.file)
			testkit.Equal(t, after, before)
		})
	}
}

func TestAPipeMayBeAnOutput(t *testing.T) {
	for flag, start := range map[string]string{"report -out": "<!DOCTYPE html>", "encode -wav": "RIFF"} {
		t.Run(flag, func(t *testing.T) {
			pipe := filepath.Join(t.TempDir(), "pipe")
			testkit.OK(t, syscall.Mkfifo(pipe, 0o666))
			received := make(chan []byte)
			go func() { received <- testkit.Must(os.ReadFile(pipe)) }()
			must(t, hexLines(eps(1)), flag, pipe)
			testkit.Equal(t, string((<-received)[:len(start)]), start)
		})
	}
}

func TestTheNullDeviceMayBeOnBothSides(t *testing.T) {
	null := testkit.Must(os.OpenFile(os.DevNull, os.O_RDWR, 0))
	defer null.Close()
	code := run(context.Background(), []string{"report", "-out", os.DevNull, file(t, "a.hex", hexLines(eps(1))), "-"}, null, null, io.Discard)
	testkit.Equal(t, code, exitFailed) // for the empty input, which is no refusal
}

func TestAReplacedOutputKeepsItsModeAndClearsLeftovers(t *testing.T) {
	for name, line := range map[string]string{"good.html": "report -out ./good.html ./a.hex", "a.wav": "encode -wav ./a.wav ./a.hex"} {
		t.Run(name, func(t *testing.T) {
			w := newWorkspace(t)
			leftover := w.path(".satcodec-0123456789abcdef")
			testkit.OK(t, os.WriteFile(leftover, []byte("half a file"), 0o666))
			testkit.OK(t, os.Chmod(w.path(name), 0o664))
			testkit.Equal(t, w.run(context.Background(), line).code, exitOK)
			testkit.Equal(t, testkit.Must(os.Stat(w.path(name))).Mode(), 0o664)
			testkit.Is(t, testkit.Err(os.Stat(leftover)), fs.ErrNotExist)
		})
	}
}
