package satcodec_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

const module = "github.com/satcodec/satcodec"

const satelliteLevel = 5

// levels ranks the top folders. A package imports only its own folder and lower ones.
var levels = map[string]int{
	"": 0, "fec": 1, "calib": 1, "link": 2, "fec/ao40": 3, "ax25": 3, "csp": 3, "ccsds": 3, "layout": 4,
	"aistech": satelliteLevel, "eseo": satelliteLevel, "origami": satelliteLevel, "painani": satelliteLevel, "uosat": satelliteLevel,
	"capture": satelliteLevel, "radio": 6, "inspect": 6, "detect": 6, "codectest": 7, "station": 8, "cmd": 9, "examples": 9,
}

func TestImportsRunOneWay(t *testing.T) {
	folder := func(path string) string {
		path = strings.TrimPrefix(path[len(module):], "/")
		if _, ranked := levels[path]; ranked {
			return path
		}
		top, _, _ := strings.Cut(path, "/")
		return top
	}
	list := testkit.Must(exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...").Output())
	for _, line := range strings.Split(strings.TrimSpace(string(list)), "\n") {
		paths := strings.Fields(line)
		from := folder(paths[0])
		if _, ranked := levels[from]; !ranked {
			testkit.Equal(t, from, "internal")
			continue
		}
		for _, path := range paths[1:] {
			host, _, _ := strings.Cut(path, "/")
			if strings.HasPrefix(path, module) {
				if to := folder(path); to != "internal" && to != from && levels[to] >= levels[from] {
					t.Errorf("%s depends on %s", paths[0], path)
				}
			} else if outside := strings.Contains(host, ".") && !strings.HasPrefix(path, "golang.org/x/"); levels[from] == satelliteLevel && outside && path != "github.com/sigurn/crc16" {
				t.Errorf("%s pulls in %s", paths[0], path)
			}
		}
	}
}
