package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/satcodec/satcodec/internal/atomicfile"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio/audio"
)

// standardStream is the path that stands for standard input or standard output.
const standardStream = "-"

// An output is a file that a flag tells the command to write.
type output struct {
	flag, path string
	// kind names what is written, and isKind tells it by its first bytes. Only a file of that
	// kind is replaced: in "-out *.wav", the shell puts a recording where the page's name belongs.
	// If isKind is nil, any file is replaced.
	kind   string
	isKind func(start []byte) bool
}

func pageOutput(path string) output {
	return output{flag: "-out", path: path, kind: "a page", isKind: isPage}
}

func soundOutput(path string) output {
	return output{flag: "-wav", path: path, kind: "a WAV file", isKind: isWAV}
}

// pictureOutputs returns the files in the folder of -images that a picture might replace.
// [report.PictureFolder] itself sees to it that none of another kind is.
func pictureOutputs(dir string) (outputs []output) {
	entries, _ := os.ReadDir(dir) // a folder that is yet to be made has none
	for _, entry := range entries {
		if strings.EqualFold(filepath.Ext(entry.Name()), ".png") {
			outputs = append(outputs, output{flag: "-images", path: filepath.Join(dir, entry.Name())})
		}
	}
	return outputs
}

func isPage(start []byte) bool {
	start = bytes.ToLower(bytes.TrimLeft(start, "\uFEFF \t\r\n"))
	return bytes.HasPrefix(start, []byte("<!doctype html")) || bytes.HasPrefix(start, []byte("<html"))
}

func isWAV(start []byte) bool { return audio.Identify(start) == audio.WAV }

// isFile reports whether the flag was given, and names something other than standard output.
func (o output) isFile() bool { return o.path != "" && o.path != standardStream }

// existing returns what is at the output's path, or nil.
func (o output) existing() os.FileInfo {
	if !o.isFile() {
		return nil
	}
	info, _ := os.Stat(o.path) // writing it will report any fault
	return info
}

// hasContent reports whether writing the output would replace something.
func (o output) hasContent() bool {
	info := o.existing()
	return info != nil && info.Mode().IsRegular() && info.Size() > 0
}

// checkKind refuses to replace a file of another kind.
func (o output) checkKind() error {
	if o.isKind == nil || !o.hasContent() {
		return nil
	}
	start, err := startOf(o.path)
	if err != nil {
		return err
	}
	if !o.isKind(start) {
		return misusef("%s would replace %s, which is not %s: name the file to write after %[1]s, or remove this one first",
			o.flag, fault.Path(o.path), o.kind)
	}
	return nil
}

// checkSiblings refuses to replace a file when an argument is of its kind too, as all that
// "-wav *.wav" names are. No command reads what it writes, so the output's name was forgotten.
func (o output) checkSiblings(args []string) error {
	if o.isKind == nil || !o.hasContent() {
		return nil
	}
	for _, arg := range args {
		if !(output{path: arg}).hasContent() {
			continue
		}
		start, err := startOf(arg)
		if err == nil && o.isKind(start) {
			return misusef("%s would replace %s, and the argument %s is %s too: name the file to write after %[1]s",
				o.flag, fault.Path(o.path), fault.Path(arg), o.kind)
		}
	}
	return nil
}

func startOf(path string) ([]byte, error) {
	const enoughToTell = 512
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, enoughToTell))
}

// create begins the file. An older one stays as it is until the new one is committed.
// A command that has inputs calls [job.guard] first.
func (o output) create() (*atomicfile.File, error) {
	if err := o.checkKind(); err != nil {
		return nil, err
	}
	return atomicfile.Create(o.path)
}
