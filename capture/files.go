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
		walk(path, map[string]bool{}, yield)
	}
}

// walk reports whether to go on. entered has folders, by their paths without links.
func walk(path string, entered map[string]bool, yield func(string, error) bool) bool {
	info, err := os.Stat(path)
	if err != nil || info.Mode().IsRegular() {
		return yield(path, err)
	}
	resolved, err := filepath.Abs(path)
	if err == nil {
		resolved, err = filepath.EvalSymlinks(resolved)
	}
	switch {
	case !info.IsDir() || entered[resolved]:
		return true
	case err != nil:
		return yield(path, err)
	}
	entered[resolved] = true
	entries, err := os.ReadDir(path)
	if err != nil && !yield(path, err) {
		return false
	}
	for _, entry := range entries {
		isHidden := strings.HasPrefix(entry.Name(), ".")
		if !isHidden && !walk(filepath.Join(path, entry.Name()), entered, yield) {
			return false
		}
	}
	return true
}
