package codectest

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
)

// Sizes of frame that are tried on every link, as far as it allows them.
const (
	usualLinkSize = 64
	longLinkSize  = 272
)

// A linkLayer is a link. Its content is a frame, and its frames are that frame's channel bits.
type linkLayer struct {
	link link.Link
	// sizes are those of the content. The first is varied and damaged, and each other is sent once.
	sizes    []int
	encode   func(content []byte) (bits []byte, err error)
	inverted Verdict // on bits that are all inverted
	// spoil gives the damage that is particular to the link.
	spoil func(r *random, bits []byte) []judgedFrame
	// spareBytes is how many bytes at the end of some bits a decoder might do without.
	spareBytes func(bits []byte) int
}

// linkSubject uses the link's recipe, if it has one, and else only its value.
func linkSubject(l link.Link) (*subject, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	for _, recipe := range linkRecipes() {
		if hasSameBits(recipe.link, l) {
			return recipe.subject(), nil
		}
	}
	derived := deriveLinkLayer(l)
	if err := derived.checkRoundTrip(); err != nil {
		return nil, err
	}
	return derived.subject(), nil
}

// checkRoundTrip refuses a definition that vectors cannot be made from.
func (l linkLayer) checkRoundTrip() error {
	content := l.fit(make([]byte, l.sizes[0]))
	if !bytes.Equal(firstFrame(l.link, l.seal(content)), content) {
		found := "one whose deframer does not give back a frame of " + fault.Bytes(len(content))
		return layer.Syntax("Link", fault.None, found, "one that decodes what it encodes")
	}
	return nil
}

func (l linkLayer) subject() *subject {
	return &subject{
		format:    l.link.Name,
		templates: l.templates,
		inspect:   inspectLink,
		seal:      l.seal,
		fit:       l.fit,
		open:      l.open,
		damage:    l.damage,
		cut:       l.cut,
	}
}

func (l linkLayer) templates(*random) (all []template) {
	var sizes []int
	for _, wanted := range l.sizes {
		size := len(l.link.Fit(make([]byte, wanted)))
		if slices.Contains(sizes, size) {
			continue
		}
		sizes = append(sizes, size)
		t := template{typeName: "Frame", content: make([]byte, size)}
		if len(all) > 0 {
			t.variant = "of " + fault.Bytes(size)
			t.realisticOnly = true
		}
		all = append(all, t)
	}
	return all
}

func inspectLink(_ string, content []byte) (view, error) {
	b := newViewBuilder("Frame", content)
	b.payload("Data", len(content))
	return b.view, nil
}

// fit returns content that the link encodes. Where the link refuses some bytes in spite of
// its Seal, that is the empty frame, which Validate has tried.
func (l linkLayer) fit(content []byte) []byte {
	content = l.link.Fit(content)
	if _, err := l.encode(content); err != nil {
		return l.link.Fit(nil)
	}
	return content
}

func (l linkLayer) seal(content []byte) []byte { return ignoreError(l.encode(l.fit(content))) }

func (l linkLayer) open(bits []byte) ([]byte, error) {
	content := firstFrame(l.link, bits)
	if content == nil {
		return nil, fault.Layer(l.link.Name).New(satcodec.ErrUncorrectable, "", fault.None, "no frame", "one")
	}
	return content, nil
}

// firstFrame returns the first undamaged frame in some bits, or nil.
func firstFrame(l link.Link, bits []byte) []byte {
	for _, frame := range l.NewDeframer(link.Options{}).PushBits(bits) {
		if frame.Err == nil {
			return frame.Data
		}
	}
	return nil
}

func (l linkLayer) damage(r *random, bits []byte) []judgedFrame {
	opposite := bytes.Clone(bits)
	for i := range opposite {
		opposite[i] ^= 0xFF
	}
	all := l.spoil(r, bits)
	all = append(all, leftovers(bits, Accept)...)
	return append(all, judge(l.inverted, Inverted, "every bit is inverted", opposite))
}

func (l linkLayer) cut(bits []byte, n int) Verdict {
	if len(bits)-n <= l.spareBytes(bits) {
		return Either
	}
	return Reject
}
