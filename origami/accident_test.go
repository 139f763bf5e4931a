package origami_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami"
)

// A miscopy is a beacon's text after one accident. Its first safe groups come well
// before the accident, and must be given.
type miscopy struct {
	text string
	safe int
}

// An accident spoils the groups of a beacon, which are joined by a space or by nothing.
type accident func(t *rapid.T, groups []string, space string) miscopy

func drawGroup(t *rapid.T, width int) string {
	return fmt.Sprintf("%0*X", width, rapid.IntRange(0, 1<<(4*width)-1).Draw(t, "group"))
}

// groupsBefore counts the whole groups in the start of a text.
func groupsBefore(text string) int { return strings.Count(text, " ") }

func cutThen(words ...string) accident {
	return func(t *rapid.T, groups []string, space string) miscopy {
		text := strings.Join(groups, space)
		kept := strings.TrimSpace(text[:rapid.IntRange(1, len(text)-1).Draw(t, "kept")])
		after := rapid.SampledFrom(words).Draw(t, "words")
		if after == " 73" && len(kept) == len(text)-3 && space != "" {
			t.Skip("16 groups and 73 on one line are a whole beacon")
		}
		return miscopy{kept + after, groupsBefore(kept)}
	}
}

func fade(longest int) accident {
	return func(t *rapid.T, groups []string, space string) miscopy {
		text := strings.Join(groups, space)
		from := rapid.IntRange(0, len(text)-1).Draw(t, "from")
		to := min(from+rapid.IntRange(1, longest).Draw(t, "lost"), len(text))
		return miscopy{text[:from] + text[to:], groupsBefore(text[:from])}
	}
}

var accidents = map[string]accident{
	"cut":            cutThen(""),
	"cut and words":  cutThen(" 73", "\n73", " QRT", " DE N0CALL", "\n1433 QRT", " 1433", "\n1433 JS1YAX", "\n14 33 JS1YAX", "\n14:33", " 599 TU"),
	"lost character": fade(1),
	"fade":           fade(12),
	"lost group": func(t *rapid.T, groups []string, space string) miscopy {
		at := rapid.IntRange(0, len(groups)-1).Draw(t, "at")
		return miscopy{strings.Join(slices.Delete(groups, at, at+1), space), at}
	},
	"added group": func(t *rapid.T, groups []string, space string) miscopy {
		at := rapid.IntRange(0, len(groups)).Draw(t, "at")
		if strings.Contains("73 72 88 DE FB EE AA AB", groups[16]) {
			t.Skip("the last group reads as an operator's word")
		}
		added := drawGroup(t, rapid.SampledFrom([]int{2, 4}).Draw(t, "width"))
		return miscopy{strings.Join(slices.Insert(groups, at, added), space), at}
	},
	"added character": func(t *rapid.T, groups []string, space string) miscopy {
		text := strings.Join(groups, space)
		at := rapid.IntRange(0, len(text)).Draw(t, "at")
		return miscopy{text[:at] + drawGroup(t, 1) + text[at:], groupsBefore(text[:at])}
	},
}

func drawBeacon(t *rapid.T) []string {
	groups := []string{"5A"}
	for _, width := range []int{2, 4, 2, 2, 4, 4, 4, 2, 2, 2, 4, 4, 2, 2, 2, 2} {
		groups = append(groups, drawGroup(t, width))
	}
	return groups
}

// given returns the groups of the beacons in a text, and fails on a wrong one.
func given(t *rapid.T, text string, partial bool, sent []string) (right []int) {
	beacons, _ := scan(t, origami.Decoder{Partial: partial}, "JS1YAX ORIGAMI "+text)
	for _, b := range beacons {
		for i, group := range strings.Fields(testkit.Must(origami.EncodeText(b)))[2:] {
			if group == sent[i] {
				right = append(right, i)
			} else if group[0] != '?' {
				t.Fatalf("%q gave %s as group %d, not %s", text, group, i, sent[i])
			}
		}
	}
	return right
}

func TestNoAccidentGivesAWrongValue(t *testing.T) {
	// An accident shows within five groups, which is the longest run of one width
	// and the group after it.
	const reach = 5
	for name, spoil := range accidents {
		for _, space := range []string{" ", ""} {
			t.Run(name+space, func(t *testing.T) {
				testkit.Check(t, func(t *rapid.T) {
					sent := drawBeacon(t)
					testkit.Equal(t, len(given(t, strings.Join(sent, space), false, sent)), 17)
					copied := spoil(t, slices.Clone(sent), space)
					given(t, copied.text, false, sent)
					right := given(t, copied.text, true, sent)
					if want := copied.safe - reach; space != "" && want > 0 && (len(right) < want || right[want-1] != want-1) {
						t.Fatalf("%q gave only the groups %v", copied.text, right)
					}
				})
			})
		}
	}
}

func TestAnUngroupedCutKeepsItsFields(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		sent := drawBeacon(t)
		whole := rapid.IntRange(4, 11).Draw(t, "groups") // so that no fade explains it
		testkit.Equal(t, len(given(t, strings.Join(sent[:whole], ""), true, sent)), whole)
	})
}

func TestTextWithNoCallSignMustBePlausible(t *testing.T) {
	var counting strings.Builder
	for n := 1; n <= 10_000; n++ {
		fmt.Fprintln(&counting, n)
	}
	for _, text := range []string{counting.String(), "00" + groups[2:], strings.Replace(groups, "0120", "F120", 1)} {
		beacons, _ := scan(t, origami.Decoder{Partial: true}, text)
		testkit.Equal(t, beacons, nil)
	}
}

func TestScanningLineByLine(t *testing.T) {
	keyed := testkit.Must(testkit.Must(origami.DecodeText(line)).KeyedText())
	testkit.Equal(t, keyed, "JS1YAX ORIGAMI\n5A 00 0120 12 34 022A 0355 02FE 03 56 00 0032 0000 44 46\n7E 07")
	s := origami.Satellite().ScanText(false)
	var copies []satcodec.Copy
	for i, text := range strings.Split(keyed+"\nQRZ\n"+line[:30], "\n") {
		copies = append(copies, s.Scan([]byte(text), 10+i)...)
		wantPending := i != 2 && i != 3
		if s.Pending() != wantPending {
			t.Fatalf("after the line %q, Pending is %v, want %v", text, s.Pending(), wantPending)
		}
	}
	testkit.Equal(t, copies, []satcodec.Copy{{Message: testkit.Must(origami.DecodeText(line)), CallLine: 10, FirstLine: 11, LastLine: 12}})
	testkit.Fails(t, s.Flush()[0].Err, satcodec.ErrLength, "TXCommandID: ")
}
