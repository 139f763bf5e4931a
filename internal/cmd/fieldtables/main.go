// Fieldtables rewrites the field tables that end each satellite's page, in the
// folder that its argument names.
package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/uosat"
)

const marker = "<!-- The rest of this page is written by go generate. -->\n"

func main() {
	for _, format := range detect.Formats() {
		path := filepath.Join(os.Args[1], string(format)+".md")
		page, err := os.ReadFile(path)
		if err == nil {
			err = os.WriteFile(path, withTables(page, format), 0o666)
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
}

func withTables(page []byte, format satcodec.Format) []byte {
	prose, _, _ := bytes.Cut(page, []byte(marker))
	b := append(bytes.Clone(prose), marker...)
	if format == uosat.Format {
		return appendUoSAT(b)
	}
	var listed []string // rows that an earlier type has, as ESEO's share their parts
	for _, m := range detect.Messages(format) {
		var rows []string
		samples, shared := 0, 0
		for _, f := range m.Fields() {
			if samples = max(samples, f.Sample); f.Sample > 1 {
				continue
			}
			if r := row(place(&f), &f); format == "eseo" && slices.Contains(listed, r) && f.Encoding != satcodec.Opaque {
				shared++
			} else {
				rows, listed = append(rows, r), append(listed, r)
			}
		}
		if len(rows) == 0 {
			continue
		}
		b = fmt.Appendf(b, "\n### %s\n\n", m.Type())
		if shared > 0 {
			b = fmt.Appendf(b, "It also has %d of the fields above, at the same places.\n\n", shared)
		}
		if samples > 0 && slices.ContainsFunc(rows, func(r string) bool { return strings.Contains(r, "#1") }) {
			b = fmt.Appendf(b, "The fields marked #1 are the first of %d samples.\n\n", samples)
		}
		b = appendTable(b, "Byte.bit", rows)
	}
	return b
}

// appendUoSAT lists channels and status bits, since a packet has no fixed places.
func appendUoSAT(b []byte) []byte {
	var channels, bits []string
	for _, f := range uosat.Messages()[0].Fields() {
		if bit, isStatus := uosat.LookupStatusBit(f.Name); isStatus {
			bits = append(bits, row(fmt.Sprint(int(bit)), &f))
		} else if f.Name == "Cell[0]" {
			f.Name = "Cell[0…9]"
			channels = append(channels, row(fmt.Sprint(len(channels)), &f))
		} else if !strings.HasPrefix(f.Name, "Cell") {
			channels = append(channels, row(fmt.Sprint(len(channels)), &f))
		}
	}
	b = appendTable(append(b, "\n### Analogue channels\n\n"...), "Channel", channels)
	return appendTable(append(b, "\n### Status bits\n\n"...), "Bit", bits)
}

func appendTable(b []byte, first string, rows []string) []byte {
	return fmt.Appendf(b, "| %s | Field | Data sheet | Type | Unit | Value of the count x |\n|---|---|---|---|---|---|\n%s", first, strings.Join(rows, ""))
}

func place(f *satcodec.Field) string {
	return strings.TrimSuffix(fmt.Sprintf("%d.%d", f.Offset/8, f.Offset%8), ".0")
}

func row(first string, f *satcodec.Field) string {
	kind := map[satcodec.Encoding]string{satcodec.Unsigned: "u", satcodec.Signed: "i", satcodec.Float: "f"}[f.Encoding] + fmt.Sprint(f.Bits)
	switch {
	case f.Bits == 0:
		kind = "text of any length, which moves what follows"
	case f.Encoding == satcodec.Characters:
		kind = fmt.Sprint("text, ", f.Bits/8, " bytes")
	case f.Encoding == satcodec.Opaque:
		kind = fmt.Sprint(f.Bits/8, " bytes")
	}
	var meanings []string
	for _, s := range f.States {
		meanings = append(meanings, fmt.Sprint(s.Raw, ": ", s.Name))
	}
	switch {
	case f.Equation != nil:
		meanings = []string{f.Equation.String()}
	case f.Spare:
		meanings = []string{"spare"}
	case f.Uncalibrated:
		meanings = []string{"raw"}
	}
	return fmt.Sprintf("| %s | `%s` | %s | %s | %s | %s |\n", first, f.Key(), f.Alias, kind, f.Unit, strings.Join(meanings, "; "))
}
