//go:build !(darwin || dragonfly || freebsd || linux || netbsd || openbsd)

package atomicfile

import (
	"os"
	"runtime"
	"time"
)

// markInUse has nothing to do: without locks, a file's age tells whether it is in use.
func markInUse(*os.File) {}

func removeIfAbandoned(path string) {
	longestPause := 24 * time.Hour
	if runtime.GOOS == "windows" {
		// Windows removes no open file, so this covers only the time from closing to renaming.
		longestPause = time.Minute
	}
	info, err := os.Stat(path)
	if err == nil && time.Since(info.ModTime()) > longestPause {
		_ = os.Remove(path) // it may be open, or another user's
	}
}

// renameAndClose closes first, since Windows renames no open file.
func renameAndClose(file *os.File, path string) error {
	now := time.Now()
	_ = os.Chtimes(file.Name(), now, now) // the last write may be long ago
	if err := file.Close(); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
