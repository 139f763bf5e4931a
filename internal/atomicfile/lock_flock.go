//go:build darwin || dragonfly || freebsd || linux || netbsd || openbsd

package atomicfile

import (
	"os"
	"syscall"
)

// markInUse takes a lock, which ends when the file is closed or its process dies.
func markInUse(file *os.File) {
	_ = syscall.Flock(int(file.Fd()), syscall.LOCK_EX) // where locks fail, nothing is removed either
}

func removeIfAbandoned(path string) {
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close()
	if syscall.Flock(int(file.Fd()), syscall.LOCK_SH|syscall.LOCK_NB) == nil {
		_ = os.Remove(path) // it may be another user's
	}
}

// renameAndClose keeps the lock for as long as the file has its temporary name.
func renameAndClose(file *os.File, path string) error {
	if err := os.Rename(file.Name(), path); err != nil {
		return err
	}
	return file.Close()
}
