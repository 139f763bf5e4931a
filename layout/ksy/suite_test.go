package ksy_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"go.yaml.in/yaml/v3"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/ksy"
)

// A spec is one test of Kaitai's own suite.
type spec struct {
	ID, Data  string
	Imports   []string // that the expected values need
	Exception yaml.Node
	Asserts   []assertion
}

type assertion struct {
	Actual    string
	Expected  yaml.Node
	Exception string
}

// wantsNothing reports whether the assertion is of a field that is absent, or of an error.
func (a *assertion) wantsNothing() bool { return a.Expected.Value == "null" || a.Exception != "" }

// expression spells what is expected in Kaitai's language.
func (a *assertion) expression() string {
	if a.Expected.Kind != yaml.SequenceNode {
		return a.Expected.Value
	}
	var items []string
	for _, item := range a.Expected.Content {
		items = append(items, item.Value)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// suiteFormats returns the suite's definitions, with the folder of absolute imports laid over them.
func suiteFormats(t *testing.T, folder string) fstest.MapFS {
	formats := os.DirFS(filepath.Join(folder, "formats"))
	files := fstest.MapFS{}
	testkit.OK(t, fs.WalkDir(formats, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[strings.TrimPrefix(name, "ks_path/")] = &fstest.MapFile{Data: testkit.Must(fs.ReadFile(formats, name))}
		}
		return err
	}))
	return files
}

// castToType matches a cast to a type within others. One spec names a type around it that is not there.
var castToType = regexp.MustCompile(`\.as<\w+::chunk::(chunk_body::\w+)>`)

// withAssertions adds two instances to a definition for each assertion: what is found, and what is expected.
func withAssertions(t *testing.T, text []byte, one *spec) []byte {
	var document yaml.Node
	testkit.OK(t, yaml.Unmarshal(text, &document))
	top := document.Content[0]
	instances := &yaml.Node{Kind: yaml.MappingNode}
	for i := 0; i < len(top.Content); i += 2 {
		if top.Content[i].Value == "instances" {
			instances = top.Content[i+1]
		}
		if top.Content[i].Value == "meta" && one.Imports != nil {
			var meta map[string]any
			testkit.OK(t, top.Content[i+1].Decode(&meta))
			imports, _ := meta["imports"].([]any)
			for _, name := range one.Imports {
				imports = append(imports, name)
			}
			meta["imports"] = imports
			testkit.OK(t, top.Content[i+1].Encode(meta))
		}
	}
	// Of two equal keys, the last holds.
	top.Content = append(top.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: "instances"}, instances)
	add := func(name, expression string) {
		var value yaml.Node
		testkit.OK(t, value.Encode(map[string]string{"value": expression}))
		instances.Content = append(instances.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: name}, &value)
	}
	for i, a := range one.Asserts {
		add(fmt.Sprint("actual_", i), castToType.ReplaceAllString(a.Actual, ".as<$1>"))
		if !a.wantsNothing() {
			add(fmt.Sprint("expected_", i), a.expression())
		}
	}
	return testkit.Must(yaml.Marshal(&document))
}

// itemsOf spells a list's items, or bytes as if they were such a list.
func itemsOf(all map[string]satcodec.Reading, name string) (items []string) {
	for _, x := range testkit.Hex(all[name].Text) {
		items = append(items, fmt.Sprint(x))
	}
	for {
		r, found := all[fmt.Sprintf("%s[%d]", name, len(items))]
		if !found {
			return items
		}
		items = append(items, r.Raw.String()+r.Text)
	}
}

func checkAssertion(t *testing.T, m satcodec.Editable, i int, a *assertion) {
	all := testkit.Readings(t, m)
	if _, isList := all[fmt.Sprintf("expected_%d[0]", i)]; isList || strings.HasPrefix(a.expression(), "[") {
		testkit.Equal(t, itemsOf(all, fmt.Sprint("actual_", i)), itemsOf(all, fmt.Sprint("expected_", i)))
		return
	}
	got, err := m.Get(fmt.Sprint("actual_", i))
	if a.wantsNothing() {
		if err == nil && (got.HasValue() || got.Text != "") {
			t.Errorf("%s is %v, want no value", a.Actual, got)
		}
		return
	}
	want, wantErr := m.Get(fmt.Sprint("expected_", i))
	if err != nil || wantErr != nil {
		t.Errorf("%s: %v, %v", a.Actual, err, wantErr)
		return
	}
	const floatTolerance = 1e-6 // as in the suite's own runners
	switch {
	case got.Raw.Encoding.IsFloat():
		testkit.Near(t, got.Value, want.Value, floatTolerance*max(1, want.Value, -want.Value))
	case got.Raw.String() != want.Raw.String() || want.Text != got.Text:
		t.Errorf("%s is %v, want %v", a.Actual, got, want)
	}
}

func TestKaitaisOwnSuite(t *testing.T) {
	folder := testkit.Capture(t, "definitions/kaitai-suite")
	files := suiteFormats(t, folder)
	paths := testkit.Must(filepath.Glob(filepath.Join(folder, "specs", "*.kst")))
	passed := 0
	for _, path := range paths {
		var one spec
		// One spec expects an exception in a comment, and looks at what was read before it.
		text := strings.Replace(string(testkit.Must(os.ReadFile(path))), "\n# exception:", "\nexception:", 1)
		testkit.OK(t, yaml.Unmarshal([]byte(text), &one))
		name := one.ID + ".ksy"
		if _, err := ksy.Load(files, name); testkit.Refused(t, err) {
			t.Log("refused:", err)
			continue
		}
		if t.Run(one.ID, func(t *testing.T) { runSpec(t, folder, files, &one) }) {
			passed++
		}
	}
	t.Logf("%d of %d pass", passed, len(paths))
	testkit.AtLeast(t, 100*passed, 90*len(paths))
}

func runSpec(t *testing.T, folder string, files fstest.MapFS, one *spec) {
	file := files[one.ID+".ksy"]
	original := file.Data
	defer func() { file.Data = original }()
	file.Data = withAssertions(t, original, one)
	s, err := ksy.Load(files, one.ID+".ksy")
	testkit.OK(t, err)
	frame := testkit.Must(os.ReadFile(filepath.Join(folder, "src", one.Data)))
	if !one.Exception.IsZero() {
		testkit.MustRefuse(t, testkit.Err(s.Decode(frame)))
		return
	}
	m := decode(t, s, frame)
	for i := range one.Asserts {
		checkAssertion(t, m, i, &one.Asserts[i])
	}
	roundTrips(t, s, m, frame)
}
