package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

// progress shows how far a long input has come, on a terminal.
type progress struct {
	w     io.Writer // nil without a terminal
	last  time.Time
	shown bool
}

func newProgress(stderr io.Writer) progress {
	f, ok := stderr.(*os.File)
	if !ok {
		return progress{}
	}
	if info, err := f.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return progress{}
	}
	return progress{w: stderr, last: time.Now()}
}

func (p *progress) show(name string, done, size int64, frames int) {
	if p.w == nil || time.Since(p.last) < 300*time.Millisecond {
		return
	}
	p.clear()
	fmt.Fprintf(p.w, "%s: %d%% of %d MB, %s", name, 100*done/max(size, 1), size/1e6, fault.Count(frames, "frame"))
	p.last, p.shown = time.Now(), true
}

func (p *progress) clear() {
	if p.shown {
		fmt.Fprint(p.w, "\r\x1b[K")
		p.shown = false
	}
}
