package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/satcodec/satcodec/internal/fault"
)

// progress shows how far a long input has come, on a terminal.
type progress struct {
	w     io.Writer // nil without a terminal
	last  time.Time
	shown bool
}

func newProgress(stderr io.Writer) progress {
	file, ok := stderr.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return progress{}
	}
	return progress{w: stderr, last: time.Now()}
}

func (p *progress) show(name string, done, size int64, frames int) {
	const interval, megabyte = 300 * time.Millisecond, 1_000_000
	if p.w == nil || time.Since(p.last) < interval {
		return
	}
	p.clear()
	percent := 100 * done / max(size, 1)
	fmt.Fprintf(p.w, "%s: %d%% of %d MB, %s", name, percent, size/megabyte, fault.Count(frames, "frame"))
	p.last, p.shown = time.Now(), true
}

func (p *progress) clear() {
	const eraseLine = "\r\x1b[K"
	if p.shown {
		fmt.Fprint(p.w, eraseLine)
		p.shown = false
	}
}
