package origami_test

import (
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami"
)

type phraseScanner interface {
	satcodec.TextScanner
	ScanPhrase(text []byte, number int, pause float64) []satcodec.Copy
}

var phrasePattern = regexp.MustCompile(`(~*)([^~]+)`)

// hear returns the groups of each beacon in phrases, or "error". Each ~ is a pause of 12 dots.
func hear(phrases string, partial bool) (beacons []string) {
	s := origami.Satellite().ScanText(partial).(phraseScanner)
	var copies []satcodec.Copy
	for i, match := range phrasePattern.FindAllStringSubmatch(phrases, -1) {
		copies = append(copies, s.ScanPhrase([]byte(match[2]), i+1, 12*float64(len(match[1])))...)
	}
	for _, c := range append(copies, s.Flush()...) {
		text := "error"
		if c.Err == nil {
			text = testkit.Must(origami.EncodeText(c.Message.(*origami.Beacon)))
		}
		beacons = append(beacons, strings.TrimPrefix(text, "JS1YAX ORIGAMI "))
	}
	return beacons
}

func TestHeardPhrases(t *testing.T) {
	const (
		name   = "JS1YAX ORIGAMI~~"
		start  = "5A 00 0120 12 34"
		middle = " 022A 0355 02FE 03 56 00 0032 0000"
		whole  = start + middle + " 44 46 7E 06"
		keyed  = start + middle + " 44 46~~7E 06"
		absent = " ???? ???? ???? ?? ?? ?? ???? ???? ?? ?? ?? ??"
	)
	run := strings.ReplaceAll(whole, " ", "")
	for what, c := range map[string]struct {
		phrases string
		want    []string
	}{
		"whole":                   {name + keyed, []string{whole}},
		"no call sign":            {"CQ 12 " + keyed, []string{whole}},
		"a spoiled name":          {"JS1YAX O??G?MI~~" + keyed, []string{whole}},
		"noise in a pause":        {name + "?~" + keyed + " ?", []string{whole}},
		"ungrouped":               {run, []string{whole}},
		"in blocks":               {name + regexp.MustCompile(".{5}").ReplaceAllString(run, "$0 "), []string{whole}},
		"wide":                    {name + strings.Replace(keyed, " 03 ", " 0311 ", 1), []string{strings.Replace(whole, " 03 ", " 0311 ", 1)}},
		"missed characters":       {name + strings.NewReplacer("0355", "0?55", "56", "H?").Replace(keyed), []string{strings.NewReplacer("0355", "????", "56", "??").Replace(whole)}},
		"a gap that may hide one": {name + start + middle + "~~~~46", []string{start + middle + " ?? ?? ?? ??"}},
		"a gap that widths solve": {name + start + "~~~~~0355 02FE 03 56 00 0032 0000 44 46~~7E 06", []string{strings.Replace(whole, "022A", "????", 1)}},
		"a 6 cut to a B":          {name + start + " 022A 0355 02FE 03 5B~~00 0032 0000 44 46~~7E 06", []string{strings.Replace(whole, "56", "??", 1)}},
		"a 7 cut to a B":          {name + start + " 022A 0355 02FE 03~~B6 00 0032 0000 44 46~~7E 06", []string{strings.Replace(whole, "56", "??", 1)}},
		"a B before the pause":    {name + start + middle + " 44 4B~~7E 0B", []string{start + middle + " 44 4B 7E 0B"}},
		"a B before a cut":        {name + start + middle + " 44 4B", []string{start + middle + " 44 ?? ?? ??"}},
		"cut, and a sign-off":     {name + "5A 00 0120 12 73 QRT", []string{"5A 00 0120 12 ??" + absent}},
		"cut, and other digits":   {name + start + "~12 34 56", []string{start + absent}},
		"cut, and the next":       {name + start + "~~" + name + keyed, []string{start + absent, whole}},
		"cut, and no call sign":   {name + start + "~~" + keyed, []string{start + absent, whole}},
		"all spoiled":             {name + "?? ?? 0?2? ??", []string{"error"}},
		"only a name":             {name + "?", nil},
		"other digits":            {strings.Repeat("12 3456 ", 100), nil},
	} {
		t.Run(what, func(t *testing.T) { testkit.Equal(t, hear(c.phrases, true), c.want) })
	}
	testkit.Equal(t, hear(name+start, false), []string{"error"})
}

func TestNoNumberOfFadesGivesAWrongValue(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		sent := drawBeacon(t)
		heard := "JS1YAX ORIGAMI~~"
		for _, c := range strings.Join(sent[:15], " ") + "/" + strings.Join(sent[15:], " ") {
			const commonness = 12 // of characters, over each kind of loss
			switch loss := rapid.IntRange(0, commonness).Draw(t, "loss"); {
			case c == '/':
				heard += "~~"
			case c == ' ' && strings.HasSuffix(heard, "~"):
				heard += "~"
			case c != ' ' && loss == commonness:
				heard = strings.TrimRight(heard, " ") + "~~"
			case c != ' ' && loss == commonness-1:
				heard += "?"
			default:
				heard += string(c)
			}
		}
		for _, beacon := range hear(heard, true) {
			for i, group := range strings.Fields(beacon) {
				if beacon != "error" && group[0] != '?' && group != sent[i] {
					t.Fatalf("%q gave %s as group %d, not %s", heard, group, i, sent[i])
				}
			}
		}
	})
}
