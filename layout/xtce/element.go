package xtce

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/schema"
)

// The limits on one satellite. docs/limits.md states them.
const (
	mostBytes    = 256 << 20 // of all its files
	mostElements = 4 << 20
	mostNesting  = 100     // of elements, and of what refers to one another
	mostFields   = 1 << 19 // once each container and type is put where it is used
)

// An element is one of an XML file. Names are local ones, since files state all kinds of namespace.
// The methods take a nil element as one that has nothing.
type element struct {
	tag        string
	attributes []xml.Attr
	text       string
	children   []*element
	source     schema.Source
	system     *system // that it lies in
}

func (e *element) attribute(name string) string {
	if e == nil {
		return ""
	}
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e *element) name() string { return e.attribute("name") }

// flag reads an attribute of XML's type boolean.
func (e *element) flag(name string, usual bool) bool {
	text := strings.ToLower(strings.TrimSpace(e.attribute(name)))
	return text == "true" || text == "1" || text == "" && usual
}

func (e *element) content() string {
	if e == nil {
		return ""
	}
	return strings.TrimSpace(e.text)
}

// child returns the first child with one of some tags, or nil.
func (e *element) child(tags ...string) *element {
	for _, c := range e.all() {
		if slices.Contains(tags, c.tag) {
			return c
		}
	}
	return nil
}

func (e *element) all() []*element {
	if e == nil {
		return nil
	}
	return e.children
}

// each returns the children that have a tag.
func (e *element) each(tag string) []*element {
	return slices.DeleteFunc(slices.Clone(e.all()), func(c *element) bool { return c.tag != tag })
}

// ancillary returns the values of the element's ancillary data of a name.
func (e *element) ancillary(name string) (values []string) {
	for _, data := range e.child("AncillaryDataSet").all() {
		if strings.EqualFold(data.name(), name) {
			values = append(values, data.content())
		}
	}
	return values
}

func (e *element) summary() string {
	text := e.attribute("shortDescription")
	if text == "" {
		text = e.child("LongDescription").content()
	}
	return printable(strings.Join(strings.Fields(text), " "))
}

// printable makes a text from a file safe for a terminal.
func printable(text string) string { return satcodec.Text(text).String() }

// readFile adds a file's space system. In a folder, it passes over XML of another kind.
func (db *database) readFile(fsys fs.FS, name string, inFolder bool) {
	text, err := schema.ReadFile(fsys, name, mostBytes-db.bytes)
	if err != nil {
		db.fail(schema.Source{File: name}, satcodec.ErrUnknown, "", printable(err.Error()), "XTCE of up to 256 MiB in all")
		return
	}
	db.bytes += len(text)
	top := db.parse(name, text)
	switch {
	case top != nil && top.tag == "SpaceSystem":
		db.systems = append(db.systems, db.newSystem(top, nil))
	case !inFolder:
		db.fail(schema.Source{File: name, Line: 1}, satcodec.ErrUnknown, "", "no SpaceSystem", "XTCE")
	}
}

func newDecoder(text []byte) *xml.Decoder {
	decoder := xml.NewDecoder(transform.NewReader(bytes.NewReader(text), unicode.BOMOverride(transform.Nop)))
	decoder.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToUpper(label), "UTF") {
			return r, nil // its byte order mark has settled it
		}
		charset, err := ianaindex.IANA.Encoding(label)
		if charset == nil {
			return nil, errors.Join(err, errors.New("no such encoding"))
		}
		return charset.NewDecoder().Reader(r), nil
	}
	return decoder
}

// parse returns a file's outermost element, or nil.
func (db *database) parse(name string, text []byte) *element {
	decoder := newDecoder(text)
	open := []*element{{}}
	for db.err == nil {
		line, _ := decoder.InputPos()
		at := schema.Source{File: name, Line: line}
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			at.Line, _ = decoder.InputPos()
			db.fail(at, satcodec.ErrSyntax, "", "("+printable(err.Error())+")", "XML")
		}
		inner := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			e := &element{tag: token.Name.Local, attributes: token.Attr, source: at}
			inner.children = append(inner.children, e)
			open = append(open, e)
			db.countElement(at, len(open))
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if inner.content() == "" && inner.children == nil {
				inner.text = string(token)
			}
		}
	}
	return open[0].child("SpaceSystem")
}

func (db *database) countElement(at schema.Source, depth int) {
	db.elements++
	if db.elements > mostElements || depth > mostNesting {
		want := "at most " + strconv.Itoa(mostElements) + ", in " + strconv.Itoa(mostNesting) + " levels"
		db.fail(at, satcodec.ErrRange, "", "too many elements", want)
	}
}
