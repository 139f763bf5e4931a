// Apirecord adds the library's exported API and the command's flags to api.txt,
// in the module's root. It never removes a line: one that the code no longer has
// is a break, and an error.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strings"
)

const module, record = "github.com/satcodec/satcodec", "api.txt"

func main() {
	if err := update(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func update() error {
	recorded, err := os.ReadFile(record)
	if err != nil {
		return err
	}
	current, err := describe()
	if err != nil {
		return err
	}
	if gone := missing(string(recorded), current); len(gone) > 0 {
		return fmt.Errorf("these are in %s, so programs may use them, but the code no longer has them:\n%s", record, strings.Join(gone, "\n"))
	}
	return os.WriteFile(record, []byte(strings.Join(current, "\n")+"\n"), 0o666)
}

func missing(recorded string, current []string) []string {
	return slices.DeleteFunc(strings.Split(recorded, "\n"), func(line string) bool { return line == "" || slices.Contains(current, line) })
}

func goCommand(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	return strings.TrimSpace(string(out)), err
}

func describe() ([]string, error) {
	list, err := goCommand("list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", module+"/...")
	if err != nil {
		return nil, err
	}
	exports := map[string]string{}
	for _, line := range strings.Split(list, "\n") {
		path, file, _ := strings.Cut(line, " ")
		exports[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	lines, err := describeCommand()
	private := regexp.MustCompile(`/(internal|cmd|examples)/`)
	for path := range exports {
		if err == nil && strings.HasPrefix(path, module) && !private.MatchString(path) {
			var p *types.Package
			if p, err = packages.Import(path); err == nil {
				lines = append(lines, describePackage(p)...)
			}
		}
	}
	slices.Sort(lines)
	return lines, err
}

func describeCommand() (lines []string, err error) {
	help, err := goCommand("run", module+"/cmd/satcodec", "-h")
	verbs, _, _ := strings.Cut(help, "Examples:")
	for _, verb := range regexp.MustCompile(`(?m)^  (\w+) `).FindAllStringSubmatch(verbs, -1) {
		if help, err = goCommand("run", module+"/cmd/satcodec", verb[1], "-h"); err != nil {
			break
		}
		lines = append(lines, "command: "+verb[1])
		for _, flag := range regexp.MustCompile(`(?m)^  (-\S+)`).FindAllStringSubmatch(help, -1) {
			lines = append(lines, "command: "+verb[1]+" "+flag[1])
		}
	}
	return lines, err
}

func describePackage(p *types.Package) (lines []string) {
	spell := func(t types.Type) string {
		if s, ok := t.(*types.Signature); ok && s.TypeParams() == nil {
			t = types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
		}
		text := types.TypeString(t, func(other *types.Package) string { return other.Name() })
		return strings.ReplaceAll(text, p.Name()+".", "")
	}
	add := func(format string, args ...any) {
		lines = append(lines, strings.TrimPrefix(p.Path(), path.Dir(module)+"/")+": "+fmt.Sprintf(format, args...))
	}
	for _, name := range slices.DeleteFunc(p.Scope().Names(), func(name string) bool { return !token.IsExported(name) }) {
		switch o := p.Scope().Lookup(name).(type) {
		case *types.Const:
			add("const %s %s = %s", name, spell(o.Type()), o.Val().ExactString())
		case *types.TypeName:
			describeType(o, spell, add)
		default:
			add("%s %s", name, spell(o.Type()))
		}
	}
	return lines
}

// unnamed drops the names of parameters, which no program depends on.
func unnamed(tuple *types.Tuple) *types.Tuple {
	vars := make([]*types.Var, tuple.Len())
	for i := range vars {
		vars[i] = types.NewParam(token.NoPos, nil, "", tuple.At(i).Type())
	}
	return types.NewTuple(vars...)
}

func describeType(o *types.TypeName, spell func(types.Type) string, add func(string, ...any)) {
	byValue, all := types.NewMethodSet(o.Type()), types.NewMethodSet(types.NewPointer(o.Type()))
	switch t := o.Type().Underlying().(type) {
	case *types.Struct:
		if add("type %s struct", o.Name()); types.Comparable(t) {
			add("type %s is comparable", o.Name())
		}
		for i := range t.NumFields() {
			if f := t.Field(i); f.Exported() {
				add("type %s field %s %s", o.Name(), f.Name(), spell(f.Type()))
			}
		}
	case *types.Interface:
		// A further method would break the types that implement it elsewhere.
		all = byValue
		add("type %s interface of %d methods", o.Name(), t.NumMethods())
	default:
		add("type %s %s", o.Name(), spell(t))
	}
	for i := range all.Len() {
		if m, receiver := all.At(i).Obj(), "*"; m.Exported() {
			if byValue.Lookup(m.Pkg(), m.Name()) != nil {
				receiver = ""
			}
			add("type %s method (%s%[1]s) %[3]s %s", o.Name(), receiver, m.Name(), spell(m.Type()))
		}
	}
}
