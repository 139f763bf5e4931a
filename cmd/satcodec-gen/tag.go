package main

import (
	"errors"
	"fmt"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// tags are a field's struct tags, with those of the fields around it.
type tags map[string]string

var knownTags = []string{"apid", "bits", "bytes", "const", "count", "endian", "every", "header", "json", "port", "states", "time", "unit", "upto"}

var tagPattern = regexp.MustCompile(`^\s*(\w+):("(?:[^"\\]|\\.)*")`)

// parseTags reads a field's own tags, and refuses any that it does not know.
func parseTags(text string) (tags, error) {
	own := tags{}
	for strings.TrimSpace(text) != "" {
		match := tagPattern.FindStringSubmatch(text)
		if match == nil {
			return nil, fmt.Errorf(`malformed tag %s: want key:"value"`, text)
		}
		whole, key, quoted := match[0], match[1], match[2]
		value, err := strconv.Unquote(quoted)
		switch {
		case !slices.Contains(knownTags, key):
			return nil, fmt.Errorf("unknown tag %s: want one of %s", key, strings.Join(knownTags, ", "))
		case err != nil || value == "" || own[key] != "":
			return nil, fmt.Errorf("the tag %s wants one value", key)
		case key == "json" && value != ",omitempty":
			return nil, errors.New(`JSON has the Go names, so the only json tag is json:",omitempty"`)
		}
		own[key] = value
		text = text[len(whole):]
	}
	return own, nil
}

// isImplied reports whether the tags give a field its value.
func (t tags) isImplied() bool { return t["const"] != "" || t["count"] != "" }

// checkPlace refuses a field's own tag that would have no effect there.
func (t tags) checkPlace(field *types.Var) error {
	keyTag := headerRules[t["header"]].keyTag
	switch {
	case t.isImplied() && field.Name() != "_":
		return fmt.Errorf("%s is computed, so it has no value in Go: name the field _", field.Name())
	case t["const"] != "" && t["count"] != "":
		return errors.New("a field is a constant or a count, and not both")
	case t["upto"] != "" && !holdsSamples(field.Type()):
		return errors.New("the tag upto is for a slice of samples")
	case t["every"] != "" && t["upto"] == "":
		return errors.New("the tag every needs upto beside it")
	case t["time"] != "" && t["time"] != "-":
		return errors.New(`the only time tag is time:"-": the directive time makes a type a time`)
	case t["apid"] != "" && keyTag != "apid":
		return errors.New(`the tag apid needs header:"ccsds" beside it`)
	case t["port"] != "" && keyTag != "port":
		return errors.New(`the tag port needs header:"csp" or header:"csp2" beside it`)
	}
	return nil
}

// within returns the tags, with those of an outer field where they are not set.
func (t tags) within(outer tags) tags {
	all := tags{}
	maps.Copy(all, outer)
	maps.Copy(all, t)
	return all
}
