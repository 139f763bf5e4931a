package ksy

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// The limits on one satellite. docs/limits.md states them.
const (
	mostFiles    = 256
	mostBytes    = 16 << 20 // of all its files
	mostEntries  = 2 << 20  // keys, items and parts of expressions, with those that aliases repeat
	mostNesting  = 100      // of types
	mostBrackets = 1000     // within one another, in an expression
)

// A loader reads one file and its imports. It keeps the first fault, and goes on without harm.
type loader struct {
	fsys fs.FS
	name string

	files         map[string]*scope // by path
	scopes        []*scope
	opened        []string // the same paths
	namesReadings bool

	bytes, counted int
	err            error
}

func newLoader(fsys fs.FS, name string) *loader {
	return &loader{fsys: fsys, name: name, files: map[string]*scope{}}
}

func (l *loader) load() (satcodec.Satellite, error) {
	defer func() { l.files, l.scopes = nil, nil }() // a folder's loaders are kept, and this is most of their memory
	top := l.open(l.name, schema.Source{File: l.name})
	if l.err != nil {
		return satcodec.Satellite{}, l.err
	}
	base := path.Base(l.name)
	tree := schema.Tree{Name: strings.TrimSuffix(base, path.Ext(base)), Top: top.typ, Namings: fieldLines(top.keys.get("doc"))}
	l.namesReadings = tree.Namings != nil
	for _, s := range l.scopes {
		s.readFields()
		tree.Types = append(tree.Types, s.typ)
	}
	if l.err != nil {
		return satcodec.Satellite{}, l.err
	}
	l.tellCasesApart()
	definition, err := schema.Compile(tree)
	if err != nil {
		return satcodec.Satellite{}, err
	}
	return definition.Satellite(), nil
}

// tellCasesApart gives the cases that share a name their whole names, such as mysat::eps::status.
func (l *loader) tellCasesApart() {
	var cases []*schema.Content
	owners := map[string]*schema.Type{} // the last type of each name; nil is Kaitai's own
	isShared := map[string]bool{}
	for _, s := range l.scopes {
		for _, f := range slices.Concat(s.typ.Sequence, s.typ.Instances) {
			for _, one := range f.Cases {
				c := one.Content
				cases = append(cases, c)
				owner, isTaken := owners[c.Name]
				isShared[c.Name] = isShared[c.Name] || isTaken && owner != c.Type
				owners[c.Name] = c.Type
			}
		}
	}
	for _, s := range slices.Backward(l.scopes) { // before those around it change their names
		isRenamed := isShared[s.typ.Name]
		for around := s.outer; isRenamed && around != nil; around = around.outer {
			s.typ.Name = around.typ.Name + "::" + s.typ.Name
		}
	}
	for _, c := range cases {
		if c.Type != nil {
			c.Name = c.Type.Name
		}
	}
}

func (l *loader) fail(at schema.Source, kind satcodec.Kind, key, found, want string) {
	if l.err == nil {
		l.err = at.Error(kind, key, found, want)
	}
}

// open declares the types of a file and of its imports. A fault in reading it is put at the place from.
func (l *loader) open(name string, from schema.Source) *scope {
	if known := l.files[name]; known != nil {
		return known
	}
	if len(l.files) == mostFiles {
		l.fail(from, satcodec.ErrRange, "imports", "over "+strconv.Itoa(mostFiles)+" files", "no more")
		return nil
	}
	text, err := schema.ReadFile(l.fsys, name, mostBytes-l.bytes)
	if err != nil {
		l.fail(from, satcodec.ErrUnknown, "", satcodec.Text(err.Error()).String(), "a file of up to 16 MiB, with its imports")
		return nil
	}
	l.bytes += len(text)
	top := &scope{loader: l}
	l.files[name] = top
	l.opened = append(l.opened, name)
	top.declareFile(l.parse(name, text))
	return top
}

var yamlLine = regexp.MustCompile(`^yaml: line (\d+): `)

func (l *loader) parse(name string, text []byte) item {
	var document yaml.Node
	err := yaml.Unmarshal(text, &document)
	at := schema.Source{File: name, Line: 1}
	switch {
	case err != nil:
		found := strings.TrimPrefix(err.Error(), "yaml: ")
		if match := yamlLine.FindStringSubmatch(err.Error()); match != nil {
			at.Line, _ = strconv.Atoi(match[1])
			found = err.Error()[len(match[0]):]
		}
		l.fail(at, satcodec.ErrSyntax, "", "("+satcodec.Text(found).String()+")", "YAML")
	case len(document.Content) == 0:
		l.fail(at, satcodec.ErrSyntax, "", "nothing", "a Kaitai definition")
	default:
		return item{loader: l, file: name, node: document.Content[0]}
	}
	return item{loader: l, file: name}
}

// importOf opens an import. An absolute name starts at the folder of the satellite's own file.
func (l *loader) importOf(entry item) *scope {
	folder, given := path.Dir(l.name), entry.text()
	name := path.Join(path.Dir(entry.file), given) + extension
	if path.IsAbs(given) {
		name = path.Join(folder, given) + extension
	}
	isBelow := folder == "." || strings.HasPrefix(name, folder+"/")
	if !isBelow || !fs.ValidPath(name) || strings.Contains(name, `\`) {
		entry.refuse(fault.Quote(given), "a file below the definition's own folder")
		return nil
	}
	return l.open(name, entry.source())
}

// fieldLinePattern finds SatNOGS's ":field NAME: PATH". A path ends at the next one, or with its line.
var fieldLinePattern = regexp.MustCompile(`^ ([*\p{L}\p{N}_]+): (.*)`)

func fieldLines(doc item) (namings []schema.Naming) {
	if !doc.isScalar() {
		return nil
	}
	at := doc.source()
	for _, line := range strings.Split(doc.text(), "\n") {
		if doc.node.Style == yaml.LiteralStyle {
			at.Line++
		}
		for _, piece := range strings.Split(line, ":field")[1:] {
			if match := fieldLinePattern.FindStringSubmatch(piece); match != nil {
				namings = append(namings, schema.Naming{Name: match[1], Path: strings.Split(match[2], "."), Source: at})
			}
		}
	}
	return namings
}
