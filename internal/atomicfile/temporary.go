package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A temporary file's name is this prefix and a random number in hex.
const (
	temporaryPrefix = ".satcodec-"
	temporaryDigits = 16
)

func isTemporary(entry fs.DirEntry) bool {
	digits, found := strings.CutPrefix(entry.Name(), temporaryPrefix)
	if !found || len(digits) != temporaryDigits {
		return false
	}
	_, err := strconv.ParseUint(digits, 16, 64)
	return err == nil && entry.Type().IsRegular()
}

// createTemporary returns a new file that is marked as in use, so that other saves leave it alone.
func createTemporary(dir string, mode fs.FileMode) (*os.File, error) {
	clearAbandoned(dir)
	for {
		name := fmt.Sprintf("%s%0*x", temporaryPrefix, temporaryDigits, rand.Uint64())
		file, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		if err != nil {
			return nil, err
		}
		markInUse(file)
		if _, err := os.Lstat(file.Name()); !errors.Is(err, fs.ErrNotExist) {
			return file, nil
		}
		_ = file.Close() // another save cleared it in the moment before it was marked
	}
}

// clearAbandoned removes the temporary files that no running save has. A save does not
// depend on it, so it reports no error.
func clearAbandoned(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if isTemporary(entry) {
			removeIfAbandoned(filepath.Join(dir, entry.Name()))
		}
	}
}
