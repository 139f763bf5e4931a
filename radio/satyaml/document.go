package satyaml

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"sort"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const mostBytes = 1 << 20

// readDocument returns the file's top level. It is parsed into nodes, so no alias is expanded.
func readDocument(r io.Reader) (mapping, error) {
	text, err := io.ReadAll(io.LimitReader(r, mostBytes+1))
	if err != nil {
		return mapping{}, err
	}
	if len(text) > mostBytes {
		return mapping{}, layer.New(satcodec.ErrLength, "", fault.None, "a file of more than 1 MiB", "at most that")
	}
	roots, err := parse(text)
	if err != nil {
		return mapping{}, syntaxError(text, err)
	}
	if len(roots) == 0 {
		return mapping{}, errorAt(1, "file", satcodec.ErrSyntax, "nothing", "the keys name and transmitters")
	}
	if len(roots) > 1 {
		return mapping{}, errorAt(roots[1].Line, "file", satcodec.ErrSyntax, "a second document", "one satellite")
	}
	keysLeft := mostKeys
	return newMapping(roots[0], roots[0].Line, "file", &keysLeft)
}

// parse returns the root of each document that is not empty.
func parse(text []byte) (roots []*yaml.Node, err error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	for {
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			return roots, nil
		}
		if err != nil {
			return nil, err
		}
		if root := document.Content[0]; !isNull(root) {
			roots = append(roots, root)
		}
	}
}

// syntaxError gives a parser's error its line. The parser states none for some errors, and
// for others that of the block's start. So it is the first line at which the same error comes.
func syntaxError(text []byte, err error) error {
	lines := bytes.SplitAfter(text, []byte("\n"))
	last := sort.Search(len(lines)-1, func(last int) bool {
		_, earlier := parse(bytes.Join(lines[:last+1], nil))
		return earlier != nil && earlier.Error() == err.Error()
	})
	cause := regexp.MustCompile(`^yaml: (line \d+: )?`).ReplaceAllString(err.Error(), "")
	const longestCause = 100
	return errorAt(last+1, "file", satcodec.ErrSyntax, fmt.Sprintf("what is not YAML (%.*q)", longestCause, cause), "")
}

func errorAt(line int, field string, kind satcodec.Kind, found, want string) error {
	return layer.New(kind, "line "+strconv.Itoa(line)+": "+field, fault.None, found, want)
}

func between(low, high int) string { return fmt.Sprint(low, " to ", high) }
