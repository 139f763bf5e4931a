package testkit

import (
	"cmp"
	"errors"
	"strings"
)

// AtLeast stops the test if got is below least.
func AtLeast[V cmp.Ordered](t T, got, least V) {
	t.Helper()
	if cmp.Less(got, least) {
		t.Fatalf("got %v, want at least %v", got, least)
	}
}

// AtMost stops the test if got is above most, or is NaN.
func AtMost[V cmp.Ordered](t T, got, most V) {
	t.Helper()
	if got <= most {
		return
	}
	t.Fatalf("got %v, want at most %v", got, most)
}

// Is stops the test unless err is, or wraps, the target.
func Is(t T, err, target error) {
	t.Helper()
	if !errors.Is(err, target) {
		t.Fatalf("got the error %v, want %v", err, target)
	}
}

// MustRefuse stops the test unless err is an error of the library's, of any kind.
func MustRefuse(t T, err error) {
	t.Helper()
	if !Refused(t, err) {
		t.Fatalf("got no error, want a refusal")
	}
}

// Lacks stops the test if text has any of the words.
func Lacks(t T, text string, words ...string) {
	t.Helper()
	for _, w := range words {
		if strings.Contains(text, w) {
			t.Fatalf("found %q in:\n%.3000s", w, text)
		}
	}
}
