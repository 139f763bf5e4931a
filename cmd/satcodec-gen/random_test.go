package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// A packer writes numbers bit by bit.
type packer struct {
	frame []byte
	at    int
}

func (p *packer) put(raw uint64, bits int, little bool) {
	for i := range bits {
		if p.at%8 == 0 {
			p.frame = append(p.frame, 0)
		}
		from, to := bits-1-i, 7-p.at%8
		if little {
			from, to = i, p.at%8
		}
		p.frame[p.at/8] |= byte(raw>>from&1) << to
		p.at++
	}
}

// fill draws a piece's content and packs it. It returns that as Go spells it, and as a reading.
func (p *packer) fill(t *rapid.T, of piece) (literal, reading string) {
	raw := testkit.Rand(rapid.Uint64().Draw(t, "seed")).Uint64() >> (64 - of.bits)
	value := float64(raw)
	switch of.kind {
	case "text", "opaque":
		text := rapid.StringOfN(rapid.RuneFrom([]rune("abcxyz")), of.bits/8, of.bits/8, -1).Draw(t, "text")
		for _, c := range text {
			p.put(uint64(c), 8, false)
		}
		if of.kind == "opaque" {
			return fmt.Sprintf("[%d]byte([]byte(%q))", len(text), text), ""
		}
		return fmt.Sprintf("satcodec.Text(%q)", text), "NaN" + text
	case "bool":
		literal = fmt.Sprint(raw == 1)
	case "unsigned":
		literal = fmt.Sprint(raw)
	case "signed":
		signed := int64(raw) << (64 - of.bits) >> (64 - of.bits)
		literal, value = fmt.Sprint(signed), float64(signed)
	case "float":
		value = float64(int16(raw)) / 8
		literal, raw = fmt.Sprint(value), math.Float64bits(value)
		if of.bits == 32 {
			raw = uint64(math.Float32bits(float32(value)))
		}
	}
	p.put(raw, of.bits, of.little)
	return literal, fmt.Sprint(value * float64(max(of.gain, 1)))
}

// reporter is the program that shows what the generated code does with each random struct.
const reporter = `package main

import (
	"encoding/json"
	"fmt"
	"reflect"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

var framing layout.Framing

func main() {}

func report(m satcodec.Message, decoded, parsed interface{ UnmarshalBinary([]byte) error }, frame string) bool {
	encoded, err := m.AppendBinary(nil)
	fmt.Printf("%s\nencodes as %x %v\n", m.Type(), encoded, err)
	fmt.Println("decodes alike:", decoded.UnmarshalBinary([]byte(frame)), reflect.DeepEqual(decoded, m))
	text, _ := json.Marshal(m)
	fmt.Println("survives JSON:", json.Unmarshal(text, parsed), reflect.DeepEqual(parsed, m))
	for r := range satcodec.Readings(m) {
		fmt.Printf("%s %v%s\n", r.Name, r.Value, r.Text)
	}
	fmt.Println()
	return true
}
`

const randomFile = `package main

import "github.com/satcodec/satcodec"

%[1]s
var _ = func() bool {
	var m %[2]s
%[3]s	return report(satcodec.Message(&m), new(%[2]s), new(%[2]s), %[4]s)
}()
`

// drawMessage returns a file with a random message, and what the reporter must say of that.
func drawMessage(t *rapid.T, prefix string) (file, want string) {
	d := designer{T: t, prefix: prefix}
	top := d.structure(2)
	var p packer
	var assignments, readings strings.Builder
	for _, one := range named(top.pieces("", "")) {
		literal, reading := p.fill(t, one)
		fmt.Fprintf(&assignments, "\tm%s = %s\n", one.selector, literal)
		if !one.spare && reading != "" {
			fmt.Fprintf(&readings, "\n%s %s", one.tail[1:], reading)
		}
	}
	name := d.declare(top.goType, fmt.Sprint("record ", len(p.frame)), "framed framing")
	file = fmt.Sprintf(randomFile, &d.code, name, &assignments, quoteBytes(p.frame))
	want = fmt.Sprintf("%s\nencodes as %x <nil>\ndecodes alike: <nil> true\nsurvives JSON: <nil> true%s", name, p.frame, &readings)
	return file, want
}

func TestRandomStructsAgreeWithABitPacker(t *testing.T) {
	batch := testkit.Rounds(60)
	refusal := regexp.MustCompile(`(M\d+)\.go:\d+: .* shares a byte with a field of the other byte order`)
	root := newModule(t)
	testkit.CheckFew(t, 1, func(t *rapid.T) {
		dir := testkit.Must(os.MkdirTemp(root, "batch"))
		write(t, dir, "main.go", reporter)
		files, wanted := map[string]string{}, map[string]string{}
		for i := range batch {
			name := fmt.Sprint("M", i)
			files[name], wanted[name] = drawMessage(t, name)
			write(t, dir, name+".go", files[name])
		}
		for err := run(dir, "random"); err != nil; err = run(dir, "random") {
			match := refusal.FindStringSubmatch(err.Error())
			if match == nil {
				t.Fatalf("refused for no good reason: %v", err)
			}
			testkit.OK(t, os.Remove(filepath.Join(dir, match[1]+".go")))
			delete(wanted, match[1])
		}
		testkit.AtLeast(t, len(wanted), batch*3/4)

		reports := strings.Split(strings.TrimSpace(goRun(t, dir)), "\n\n")
		testkit.Equal(t, len(reports), len(wanted))
		for _, got := range reports {
			name, _, _ := strings.Cut(got, "T")
			if got != wanted[name] {
				t.Fatalf("got\n%s\nwant\n%s\nfor\n%s", got, wanted[name], files[name])
			}
		}
	})
}
