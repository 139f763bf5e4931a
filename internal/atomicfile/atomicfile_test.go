//go:build linux || darwin

package atomicfile

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

const stalledSave = "stalled-save"

// TestMain lets the test binary stand in for a program that stalls in the middle of a save.
func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == stalledSave {
		f := testkit.Must(Create(os.Args[2]))
		fmt.Println("saving")
		testkit.Must(io.Copy(f, os.Stdin))
		return
	}
	os.Exit(m.Run())
}

func content(path string) string { return string(testkit.Must(os.ReadFile(path))) }

func names(dir string) (list []string) {
	for _, entry := range testkit.Must(os.ReadDir(dir)) {
		list = append(list, entry.Name())
	}
	return list
}

// oldFile returns a file that is alone in its folder.
func oldFile(t *testing.T) (dir, path string) {
	dir = t.TempDir()
	path = filepath.Join(dir, "file")
	testkit.OK(t, os.WriteFile(path, []byte("old"), 0o666))
	return dir, path
}

func TestAReplacedFileKeepsItsMode(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o022))
	for _, mode := range []fs.FileMode{0o664, 0o600, 0o777} {
		t.Run(mode.String(), func(t *testing.T) {
			_, path := oldFile(t)
			testkit.OK(t, os.Chmod(path, mode))
			testkit.OK(t, Write(path, []byte("new")))
			testkit.Equal(t, content(path), "new")
			testkit.Equal(t, testkit.Must(os.Stat(path)).Mode(), mode)
		})
	}
}

func TestAReadOnlyFileIsNotReplaced(t *testing.T) {
	if os.Getuid() == 0 {
		t.Skip("root may write any file")
	}
	_, path := oldFile(t)
	testkit.OK(t, os.Chmod(path, 0o444))
	testkit.Is(t, Write(path, []byte("new")), fs.ErrPermission)
	testkit.Equal(t, content(path), "old")
}

func TestTheNextSaveClearsWhatAKilledOneLeft(t *testing.T) {
	dir, path := oldFile(t)
	saver := exec.Command(os.Args[0], stalledSave, path)
	stdin := testkit.Must(saver.StdinPipe())
	defer stdin.Close()
	stdout := testkit.Must(saver.StdoutPipe())
	testkit.OK(t, saver.Start())
	testkit.Must(bufio.NewReader(stdout).ReadString('\n'))

	testkit.OK(t, Write(path, []byte("while it runs")))
	testkit.Equal(t, len(names(dir)), 2)

	testkit.OK(t, saver.Process.Kill())
	_ = saver.Wait() // it reports the kill
	testkit.Equal(t, content(path), "while it runs")
	testkit.OK(t, Write(path, []byte("afterwards")))
	testkit.Equal(t, names(dir), []string{"file"})
}

func TestOnlyTemporaryFilesAreCleared(t *testing.T) {
	dir, path := oldFile(t)
	for _, name := range []string{".satcodec-0123456789abcdef", ".satcodec-1", ".satcodec-notes-of-a-pass1"} {
		testkit.OK(t, os.WriteFile(filepath.Join(dir, name), nil, 0o666))
	}
	testkit.OK(t, Write(path, nil))
	testkit.Equal(t, names(dir), []string{".satcodec-1", ".satcodec-notes-of-a-pass1", "file"})
}

func TestSavesAtOnceDoNotHarmEachOther(t *testing.T) {
	dir, path := oldFile(t)
	var savers sync.WaitGroup
	for range 8 {
		savers.Add(1)
		go func() {
			defer savers.Done()
			for range 25 {
				if err := Write(path, []byte("new")); err != nil {
					t.Error(err)
				}
			}
		}()
	}
	savers.Wait()
	testkit.Equal(t, names(dir), []string{"file"})
}

func TestAnUnfinishedSaveLeavesTheOldContent(t *testing.T) {
	for name, end := range map[string]func(*testing.T, *File){
		"discarded": func(_ *testing.T, f *File) { f.Discard() },
		"a write fails": func(t *testing.T, f *File) {
			testkit.OK(t, f.file.Close())
			testkit.Is(t, testkit.Err(f.Write([]byte("more"))), fs.ErrClosed)
			testkit.Is(t, f.Commit(), fs.ErrClosed)
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir, path := oldFile(t)
			f := testkit.Must(Create(path))
			testkit.Must(f.Write([]byte("new")))
			end(t, f)
			testkit.Equal(t, content(path), "old")
			testkit.Equal(t, names(dir), []string{"file"})
		})
	}
}

func TestAnErrorNamesThePath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "none", "file")
	testkit.Equal(t, fmt.Sprint(Write(path, nil)), "write "+path+": no such file or directory")
}

func TestALinkStaysALink(t *testing.T) {
	for _, target := range []string{"file", "new"} {
		t.Run("to "+target, func(t *testing.T) {
			dir, _ := oldFile(t)
			link := filepath.Join(dir, "link")
			testkit.OK(t, os.Symlink(target, link))
			testkit.OK(t, Write(link, []byte("new")))
			testkit.Equal(t, testkit.Must(os.Readlink(link)), target)
			testkit.Equal(t, content(filepath.Join(dir, target)), "new")
		})
	}
}

func TestAPipeIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	testkit.OK(t, syscall.Mkfifo(path, 0o666))
	received := make(chan string)
	go func() { received <- content(path) }()
	testkit.OK(t, Write(path, []byte("new")))
	testkit.Equal(t, <-received, "new")
}

func TestAnOpenFileIsWrittenInPlace(t *testing.T) {
	_, path := oldFile(t)
	open := testkit.Must(os.OpenFile(path, os.O_RDWR, 0))
	defer open.Close()
	testkit.OK(t, Write(fmt.Sprint("/dev/fd/", open.Fd()), []byte("new")))
	testkit.Must(open.Seek(0, io.SeekStart))
	testkit.Equal(t, string(testkit.Must(io.ReadAll(open))), "new")
}
