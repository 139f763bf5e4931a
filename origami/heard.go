package origami

import (
	"bytes"
	"slices"
)

// mostHeardWords bounds a copy. A beacon has 17 words, and noise may split some or add others.
const mostHeardWords = 64

// A heardWord is a word that a demodulator copied.
type heardWord struct {
	digits
	pause float64 // before it, in dots, if it opens a phrase
}

// count returns how many of the word's characters are hex digits, and how many are other
// letters. The rest were missed.
func (w heardWord) count() (hex, letters int) {
	for _, d := range w.digits {
		switch {
		case hexValue(d.char) >= 0:
			hex++
		case d.char != missed:
			letters++
		}
	}
	return hex, letters
}

// isData reports whether the word is sure to be one or more groups, or a part of one.
func (w heardWord) isData() bool {
	hex, _ := w.count()
	hasGroupWidth := hex%2 == 0 || hex > longestBlock
	return hex == len(w.digits) && hasGroupWidth
}

// isPlainWord reports whether the word has more other letters than a fade makes of a group.
func (w heardWord) isPlainWord() bool {
	const mostMisread = 2
	_, letters := w.count()
	return letters > mostMisread
}

// heardWords are the words of one copy.
type heardWords []heardWord

func (ws heardWords) digits() (all digits) {
	for _, w := range ws {
		all = append(all, w.digits...)
	}
	return all
}

func (ws heardWords) hasData() bool { return slices.ContainsFunc(ws, heardWord.isData) }

// unbroken returns the words up to the first pause or spoiled word that follows some data.
func (ws heardWords) unbroken() heardWords {
	end := slices.IndexFunc(ws, heardWord.isData) + 1
	for end < len(ws) && ws[end].isData() && ws[end].pause == 0 {
		end++
	}
	return ws[:end]
}

// opening returns how many of the last words are the first groups of a beacon, or 0. No later
// groups have their widths.
func (ws heardWords) opening(wide bool) int {
	for _, count := range [...]int{1, fewestUnannounced} {
		last := ws[max(len(ws)-count, 0):]
		isUnbroken := last[0].isData() && len(last.unbroken()) == count
		if isUnbroken && last.digits().mayConvince(wide) {
			return count
		}
	}
	return 0
}

// A heardCopier finds beacons in the phrases that a demodulator hears from one sender.
//
// Written text shows nothing of what is missing from it, so [copier] must assume one accident
// at most. A recording may have any number of fades, but each shows as a pause or as missed
// characters, and that bounds what it hides.
type heardCopier struct {
	decoder   Decoder
	announced bool // the words follow the call sign or the name
	opened    bool // they start with the first groups
	callLine  int
	words     heardWords
	found     []finding
}

// takePhrase takes the text up to a pause. Its number stands for a line's.
func (h *heardCopier) takePhrase(text []byte, number int, pause float64) {
	for _, field := range bytes.Fields(text) {
		var word digits
		for _, c := range field {
			word = append(word, digit{char: c, line: number})
		}
		// The call sign and the name may be run together with the data after them.
		for n := markerAt(word); n > 0; n = markerAt(word) {
			h.announce(number)
			word = word[n:]
		}
		if len(word) > 0 {
			word[0].before = wordGap
			h.add(heardWord{digits: word, pause: pause})
		}
		pause = 0
	}
}

// announce starts a new copy after a call sign or a name.
func (h *heardCopier) announce(line int) {
	if h.announced && !h.words.hasData() {
		h.words = nil // the name follows the call sign
		return
	}
	h.endCopy()
	h.announced, h.callLine = true, line
}

func (h *heardCopier) add(word heardWord) {
	if word.isPlainWord() && h.words.hasData() || len(h.words) == mostHeardWords {
		h.endCopy()
	}
	h.words = append(h.words, word)
	if count := h.words.opening(h.decoder.Wide); count > 0 {
		h.open(count)
	}
	switch {
	case h.announced || h.opened:
		h.giveIfWhole()
	case word.isData():
		h.words = h.words[max(len(h.words)-fewestUnannounced, 0):]
	default:
		h.words = nil
	}
}

// open starts a copy with the last words, which are a beacon's first groups.
func (h *heardCopier) open(count int) {
	split := len(h.words) - count
	opening := h.words[split:]
	h.words = h.words[:split]
	if h.words.hasData() {
		h.endCopy()
	}
	opening[0].pause = 0 // it hides nothing
	h.words, h.opened = opening, true
}

// giveIfWhole gives a whole beacon at once. Only the grouping can show a layout that was not
// asked for.
func (h *heardCopier) giveIfWhole() {
	for _, wide := range [...]bool{h.decoder.Wide, !h.decoder.Wide} {
		a, _ := h.words.place(wide)
		isShown := wide == h.decoder.Wide || len(h.words) >= groupCount
		if isShown && a.beacon().Absent == 0 {
			h.give(&a)
			h.reset()
			return
		}
	}
}

// endCopy gives what is certain of a beacon that is not whole.
func (h *heardCopier) endCopy() {
	defer h.reset()
	// A few spoiled words after the call sign may be the name.
	const longestName = 3
	isCopy := h.words.hasData() || len(h.words) > longestName
	if !isCopy || !h.announced && !h.opened {
		return
	}
	a := h.words.certainGroups(h.decoder.Wide)
	h.give(&a)
}

func (h *heardCopier) give(a *alignment) {
	r := run{announced: h.announced, callLine: h.callLine}
	h.found = append(h.found, r.finding(a, h.words.digits(), h.decoder))
}

func (h *heardCopier) reset() { h.announced, h.opened, h.words = false, false, nil }
