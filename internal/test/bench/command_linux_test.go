package bench

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func build(b *testing.B, tags string) (program string) {
	program = filepath.Join(b.TempDir(), "satcodec")
	timed(b, os.DevNull, "go", "build", "-tags", tags, "-o", program, "../../../cmd/satcodec")
	return program
}

// BenchmarkOutputs holds the other ways through the command against decode -format json.
func BenchmarkOutputs(b *testing.B) {
	program, dir := build(b, ""), b.TempDir()
	export, lines, page := filepath.Join(dir, "export"), filepath.Join(dir, "lines"), filepath.Join(dir, "page")
	writeArchive(b, export, 35_000, false)
	timed(b, lines, program, "decode", "-format", "json", export)
	against := func(b *testing.B, command ...string) {
		for range b.N {
			json, _ := timed(b, os.DevNull, program, "decode", "-format", "json", export)
			ours, memory := timed(b, os.DevNull, append([]string{program}, command...)...)
			b.ReportMetric(float64(ours)/float64(json), "×json")
			b.ReportMetric(memory, "peak-MB")
		}
	}
	b.Run("encode", func(b *testing.B) { against(b, "encode", lines) })
	b.Run("text", func(b *testing.B) { against(b, "decode", export) })
	b.Run("influx", func(b *testing.B) { against(b, "decode", "-format", "influx", export) })
	writeArchive(b, export, 1e6, false)
	b.Run("report", func(b *testing.B) {
		against(b, "report", "-out", page, export)
		b.ReportMetric(float64(testkit.Must(os.Stat(page)).Size())/1e6, "page-MB")
	})
}
