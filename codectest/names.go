package codectest

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/satcodec/satcodec"
)

// mostNames bounds what is remembered of a decoder that keeps making names up.
const mostNames = 10_000

// A directory finds the key that a decoder's name stands for, within one type.
type directory struct {
	// The first index has our keys and the second the data sheet's, in lower case.
	// The next two have both with only their letters and digits. A spelling that two
	// fields share has the key "".
	indexes [4]map[string]string
	// endings has the last parts of our keys, such as Priority for Header.Priority.
	endings map[string]string
	mapping map[string]string // the user's, with its keys in lower case
	found   map[string]match
}

func newDirectory(typeName string, names map[string]string) directory {
	d := directory{mapping: map[string]string{}}
	for theirs, ours := range names {
		d.mapping[strings.ToLower(theirs)] = ours
	}
	for theirs, ours := range names {
		if name, ok := strings.CutPrefix(strings.ToLower(theirs), strings.ToLower(typeName)+typeMark); ok {
			d.mapping[name] = ours
		}
	}
	return d
}

// A match is a key, and how far the name had to be bent to get there.
type match struct {
	key      string
	distance int
	ignored  bool // on request
}

// bare keeps a name's letters and digits, in lower case, and its sample's mark.
func bare(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '#' {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func spellings(key, alias string) [4]string {
	return [4]string{strings.ToLower(key), strings.ToLower(alias), bare(key), bare(alias)}
}

func (d *directory) add(r *satcodec.Reading) {
	alias := satcodec.Reading{Name: cmp.Or(r.Alias, r.Name), Sample: r.Sample}
	for i, s := range spellings(r.Key(), alias.Key()) {
		enter(&d.indexes[i], s, r.Key())
	}
	for _, ending := range tails(r.Key())[1:] {
		enter(&d.endings, bare(ending), r.Key())
	}
	d.found = nil
}

func enter(index *map[string]string, spelling, key string) {
	if *index == nil {
		*index = map[string]string{}
	}
	if _, taken := (*index)[spelling]; taken {
		key = ""
	}
	(*index)[spelling] = key
}

func (d *directory) find(name string) match {
	m, known := d.found[name]
	if known {
		return m
	}
	if d.found == nil || len(d.found) == mostNames {
		d.found = map[string]match{}
	}
	m = d.search(name)
	d.found[name] = m
	return m
}

// tails returns a name, and what is left as the objects around it are dropped one by one.
func tails(name string) (all []string) {
	for more := true; more && len(all) <= mostNesting; {
		all = append(all, name)
		_, name, more = strings.Cut(name, ".")
	}
	return all
}

func (d *directory) search(name string) match {
	for _, tail := range tails(name) {
		if target, mapped := d.mapping[strings.ToLower(tail)]; mapped {
			key, _ := d.lookUp(strings.TrimSuffix(name, tail), target)
			return match{key: key, distance: -1, ignored: target == ""}
		}
	}
	for level, tail := range tails(name) {
		around := strings.TrimSuffix(name, tail)
		key, index := d.lookUp(around, tail)
		// current[1] is not CURRENT1 where the data sheet counts from 1.
		if open := strings.LastIndexByte(tail, '['); open >= 0 && index > 1 && strings.HasSuffix(tail, "]") {
			if first, _ := d.lookUp(around, tail[:open]+"[0]"); first == "" {
				continue
			}
		}
		if key != "" {
			return match{key: key, distance: level*len(d.indexes) + index}
		}
	}
	// A whole name is a nearer match than any ending.
	for level, tail := range tails(name) {
		if key := d.endings[bare(tail)]; key != "" {
			return match{key: key, distance: (mostNesting+1)*len(d.indexes) + level}
		}
	}
	return match{}
}

// lookUp returns a name's key, and the index that has it. The last list around
// the name may be that of the samples: Samples[0].Latitude is Latitude#1.
func (d *directory) lookUp(around, name string) (key string, index int) {
	candidates := []string{name}
	number, _, _ := strings.Cut(around[strings.LastIndexByte(around, '[')+1:], "]")
	if i, err := strconv.Atoi(number); err == nil {
		candidates = []string{name + "#" + strconv.Itoa(i+1), name}
	}
	for _, c := range candidates {
		for i, s := range spellings(c, c) {
			if key := d.indexes[i][s]; key != "" {
				return key, i
			}
		}
	}
	return "", 0
}
