package capture

import (
	"bytes"
	"fmt"
	"slices"
)

// mostTitle is how much text may come before a file's first frame and still be
// taken as its title.
const mostTitle = 64 << 10

// A title holds back the words before a file's first frame, unless the caller keeps
// all text. They are dropped if a frame comes, and given as text if none does.
type title struct {
	lines []entry
	size  int
	ended bool // a frame has come
	// The caller's IsText has seen the start of the file, and may have claimed it.
	asked, claimed bool
}

func (d *textDecoder) wanted(text []byte) bool {
	return d.options.IsText != nil && d.options.IsText(text)
}

func textEntry(number int, text []byte) entry {
	return entry{Record: Record{Data: text, IsText: true}, line: number}
}

// holdWords takes a line that is no frame. failure is what to report if the file
// turns out to hold frames, or nil.
func (d *textDecoder) holdWords(l *line, failure error) {
	t := &d.title
	switch {
	case t.claimed || t.ended && d.wanted(l.whole):
		d.queue = append(d.queue, textEntry(l.number, l.whole))
	case t.ended && failure != nil:
		d.fail(l.number, failure)
	case !t.ended:
		held := textEntry(l.number, bytes.Clone(l.whole))
		held.err = failure
		t.lines = append(t.lines, held)
		t.size += len(l.whole) + 1
		mustWait := d.lines.in.Buffered() == 0
		if t.size > mostTitle || mustWait && d.isClaimed(nil) {
			d.releaseTitle()
		}
	}
}

// isClaimed shows IsText the start of the file, up to the line given and a little beyond.
func (d *textDecoder) isClaimed(line []byte) bool {
	t := &d.title
	if t.asked || t.ended || d.options.IsText == nil {
		return t.claimed
	}
	var start []byte
	for _, held := range t.lines {
		start = fmt.Appendf(start, "%s\n", held.Data)
	}
	ahead := buffered(d.lines.in)
	t.claimed = d.options.IsText(slices.Concat(start, line, []byte("\n"), withoutColours(ahead[:min(len(ahead), mostTitle)])))
	t.asked = t.claimed || line != nil
	if t.claimed {
		d.releaseTitle()
	}
	return t.claimed
}

// releaseTitle gives the held lines as text.
func (d *textDecoder) releaseTitle() {
	for _, held := range d.title.lines {
		d.queue = append(d.queue, textEntry(held.line, held.Data))
	}
	d.title.lines, d.title.size = nil, 0
}

// endTitle drops the held lines, but for those that are wanted or are failures.
func (d *textDecoder) endTitle() {
	for _, held := range d.title.lines {
		if d.wanted(held.Data) {
			d.queue = append(d.queue, textEntry(held.line, held.Data))
		} else if held.err != nil {
			d.queue = append(d.queue, entry{line: held.line, err: held.err})
		}
	}
	d.title.lines, d.title.ended = nil, true
}
