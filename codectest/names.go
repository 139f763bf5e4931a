package codectest

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/satcodec/satcodec"
)

// mostNames bounds what is remembered of a decoder that keeps making names up.
const mostNames = 10_000

// A directory finds the key that a decoder's name stands for, within one type.
type directory struct {
	// The first index has our keys and the second the data sheet's, in lower case;
	// the others have both with only their letters and digits. A spelling that two
	// fields share has the key "".
	indexes [4]map[string]string
	found   map[string]match
}

// A match is a key, and how far the name had to be bent to get there.
type match struct {
	key      string
	distance int
}

func spellings(key, alias string) [4]string {
	bare := func(s string) string {
		return strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '#' {
				return r
			}
			return -1
		}, s)
	}
	key, alias = strings.ToLower(key), strings.ToLower(alias)
	return [4]string{key, alias, bare(key), bare(alias)}
}

func (d *directory) add(r *satcodec.Reading) {
	alias := satcodec.Reading{Name: cmp.Or(r.Alias, r.Name), Sample: r.Sample}
	for i, s := range spellings(r.Key(), alias.Key()) {
		if d.indexes[i] == nil {
			d.indexes[i] = map[string]string{}
		}
		if _, taken := d.indexes[i][s]; taken {
			d.indexes[i][s] = ""
		} else {
			d.indexes[i][s] = r.Key()
		}
	}
	d.found = nil
}

// find takes a name by way of a mapping, whose keys are in lower case.
func (d *directory) find(name string, mapping map[string]string) match {
	m, known := d.found[name]
	if known {
		return m
	}
	if d.found == nil || len(d.found) == mostNames {
		d.found = map[string]match{}
	}
	m = d.search(name, mapping)
	// current[1] is not CURRENT1 where the data sheet counts from 1.
	if open := strings.LastIndexByte(name, '['); open >= 0 && m.distance >= 0 && m.distance%len(d.indexes) > 1 &&
		strings.HasSuffix(name, "]") && d.search(name[:open]+"[0]", mapping).key == "" {
		m = match{}
	}
	d.found[name] = m
	return m
}

var lastIndex = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\[(\d+)\][^\[]*$`) })

// search drops the objects around a name one by one. The index of a list among
// them may be the sample's: Samples[0].Latitude is Latitude#1.
func (d *directory) search(name string, mapping map[string]string) match {
	const mostLevels = 16
	rest := name
	for level, more := 0, true; more && level < mostLevels; level++ {
		target, mapped := mapping[strings.ToLower(rest)]
		if !mapped {
			target = rest
		} else if target == "" {
			break
		}
		candidates := []string{target}
		if m := lastIndex().FindStringSubmatch(name[:len(name)-len(rest)]); m != nil {
			i, _ := strconv.Atoi(m[1]) // a wrong number matches nothing
			candidates = []string{target + "#" + strconv.Itoa(i+1), target}
		}
		for _, c := range candidates {
			for i, s := range spellings(c, c) {
				if key := d.indexes[i][s]; key != "" && mapped {
					return match{key, -1}
				} else if key != "" {
					return match{key, level*len(d.indexes) + i}
				}
			}
		}
		_, rest, more = strings.Cut(rest, ".")
	}
	return match{}
}
