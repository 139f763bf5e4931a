package capture

import (
	"iter"
	"os"
	"path/filepath"
	"strings"
)

// Files yields path or, if that is a folder, each file below it in order of name.
// It leaves out names that begin with a dot. It follows links, and enters each
// folder only once.
func Files(path string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		info, err := os.Stat(path)
		if err != nil || !info.IsDir() {
			yield(path, err)
			return
		}
		w := walker{yield: yield, entered: map[string]bool{}}
		w.folder(path)
	}
}

type walker struct {
	yield   func(string, error) bool
	entered map[string]bool // folders, by their paths without links
}

// folder reports whether to go on.
func (w *walker) folder(path string) bool {
	resolved, err := filepath.Abs(path)
	if err == nil {
		resolved, err = filepath.EvalSymlinks(resolved)
	}
	if err != nil {
		return w.yield(path, err)
	}
	if w.entered[resolved] {
		return true
	}
	w.entered[resolved] = true
	entries, err := os.ReadDir(path)
	if err != nil && !w.yield(path, err) {
		return false
	}
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") && !w.entry(filepath.Join(path, entry.Name())) {
			return false
		}
	}
	return true
}

func (w *walker) entry(path string) bool {
	info, err := os.Stat(path)
	switch {
	case err != nil || info.Mode().IsRegular():
		return w.yield(path, err)
	case info.IsDir():
		return w.folder(path)
	}
	return true
}
