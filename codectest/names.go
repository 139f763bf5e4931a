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

// The kinds of spelling, the nearest first. All are in lower case.
const (
	ourKey = iota
	dataSheetName
	ourKeyUnpunctuated
	dataSheetNameUnpunctuated
	spellingKinds
)

// A nameIndex finds the key that a decoder's name stands for, within one type.
type nameIndex struct {
	// indexes has the keys by each kind of spelling. One that two fields share has the key "".
	indexes [spellingKinds]map[string]string
	// endings has the last parts of our keys, such as Priority for Header.Priority.
	endings map[string]string
	mapping map[string]string // the user's, with its keys in lower case
	found   map[string]match
}

func newNameIndex(typeName string, names map[string]string) nameIndex {
	n := nameIndex{mapping: map[string]string{}}
	for theirs, ours := range names {
		n.mapping[strings.ToLower(theirs)] = ours
	}
	// A pair for this type alone takes the place of one for all types.
	prefix := strings.ToLower(typeName) + typeMark
	for theirs, ours := range names {
		if name, ok := strings.CutPrefix(strings.ToLower(theirs), prefix); ok {
			n.mapping[name] = ours
		}
	}
	return n
}

// A match is a key, and how far the name had to be bent to get there.
type match struct {
	key      string
	distance int
	ignored  bool // on request
}

// lettersAndDigits keeps a name's letters and digits, in lower case, and its sample's mark.
func lettersAndDigits(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '#' {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func spellings(key, alias string) [spellingKinds]string {
	return [...]string{
		ourKey:                    strings.ToLower(key),
		dataSheetName:             strings.ToLower(alias),
		ourKeyUnpunctuated:        lettersAndDigits(key),
		dataSheetNameUnpunctuated: lettersAndDigits(alias),
	}
}

func (n *nameIndex) add(r *satcodec.Reading) {
	alias := satcodec.Reading{Name: cmp.Or(r.Alias, r.Name), Sample: r.Sample}
	for i, s := range spellings(r.Key(), alias.Key()) {
		enter(&n.indexes[i], s, r.Key())
	}
	for _, ending := range suffixes(r.Key())[1:] {
		enter(&n.endings, lettersAndDigits(ending), r.Key())
	}
	n.found = nil // the new field may match a name better
}

// enter adds a spelling to an index, which it makes if need be.
func enter(index *map[string]string, spelling, key string) {
	if *index == nil {
		*index = map[string]string{}
	}
	if _, taken := (*index)[spelling]; taken {
		key = ""
	}
	(*index)[spelling] = key
}

func (n *nameIndex) find(name string) match {
	m, known := n.found[name]
	if known {
		return m
	}
	if n.found == nil || len(n.found) == mostNames {
		n.found = map[string]match{}
	}
	m = n.search(name)
	n.found[name] = m
	return m
}

// suffixes returns a name, and what is left as the objects around it are dropped one by one.
func suffixes(name string) []string {
	all := []string{name}
	for range mostNesting {
		_, rest, nested := strings.Cut(name, ".")
		if !nested {
			break
		}
		all = append(all, rest)
		name = rest
	}
	return all
}

// search tries the user's mapping, then whole names, and then the endings of our keys.
func (n *nameIndex) search(name string) match {
	const mappedDistance = -1
	const endingDistance = (mostNesting + 1) * spellingKinds // beyond that of any whole name
	all := suffixes(name)
	for _, suffix := range all {
		target, mapped := n.mapping[strings.ToLower(suffix)]
		if mapped {
			key, _ := n.lookUp(strings.TrimSuffix(name, suffix), target)
			return match{key: key, distance: mappedDistance, ignored: target == ""}
		}
	}
	for level, suffix := range all {
		around := strings.TrimSuffix(name, suffix)
		key, kind := n.lookUp(around, suffix)
		if key == "" {
			continue
		}
		// current[1] is not CURRENT1 where the data sheet counts from 1.
		if kind >= ourKeyUnpunctuated && n.lacksElementZero(around, suffix) {
			continue
		}
		return match{key: key, distance: level*spellingKinds + kind}
	}
	for level, suffix := range all {
		if key := n.endings[lettersAndDigits(suffix)]; key != "" {
			return match{key: key, distance: endingDistance + level}
		}
	}
	if isVirtualChannel(name) {
		key, _ := n.lookUp("", "Header.Channel")
		return match{key: key, distance: endingDistance + len(all)}
	}
	return match{}
}

// isVirtualChannel reports whether a name is the standards' for a transfer frame's channel, and not for the CLCW's.
func isVirtualChannel(name string) bool {
	spelling := strings.TrimPrefix(lettersAndDigits(name), "header")
	return spelling == "virtualchannel" || spelling == "virtualchannelid" || spelling == "vcid"
}

// lacksElementZero reports whether name is an element of a list whose first is no field.
func (n *nameIndex) lacksElementZero(around, name string) bool {
	bracket := strings.LastIndexByte(name, '[')
	if bracket < 0 || !strings.HasSuffix(name, "]") {
		return false
	}
	first, _ := n.lookUp(around, name[:bracket]+"[0]")
	return first == ""
}

// lookUp returns a name's key, and the kind of spelling that matched. The last list around
// the name may be that of the samples: Samples[0].Latitude is Latitude#1.
func (n *nameIndex) lookUp(around, name string) (key string, kind int) {
	candidates := []string{name}
	afterBracket := around[strings.LastIndexByte(around, '[')+1:]
	number, _, _ := strings.Cut(afterBracket, "]")
	if i, err := strconv.Atoi(number); err == nil {
		candidates = []string{name + "#" + strconv.Itoa(i+1), name}
	}
	for _, c := range candidates {
		for i, s := range spellings(c, c) {
			if key := n.indexes[i][s]; key != "" {
				return key, i
			}
		}
	}
	return "", 0
}
