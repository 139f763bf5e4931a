package peers

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

// influxConfig keeps the server on loopback. Debian's build names the switch for usage reports
// in one way, and InfluxData's in the other.
const influxConfig = `
reporting-enabled = false
reporting-disabled = true
bind-address = "127.0.0.1:0"
[meta]
dir = "%[1]s/meta"
[data]
dir = "%[1]s/data"
wal-dir = "%[1]s/wal"
[monitor]
store-enabled = false
[http]
bind-address = %[2]q
`

// An influxDB is a running server of version 1, with the database "sky".
type influxDB struct {
	t      *testing.T
	url    string
	client http.Client
}

func startInfluxDB(t *testing.T) *influxDB {
	skipWithout(t, "influxd")
	address := fmt.Sprint("127.0.0.1:", freePort())
	dir := t.TempDir()
	config := filepath.Join(dir, "influxdb.conf")
	testkit.OK(t, os.WriteFile(config, fmt.Appendf(nil, influxConfig, dir, address), 0o666))
	server := exec.Command("influxd", "-config", config)
	testkit.OK(t, server.Start())
	t.Cleanup(func() {
		testkit.OK(t, server.Process.Kill())
		_ = server.Wait() // it was killed
	})
	db := &influxDB{t: t, url: "http://" + address}
	db.client = http.Client{Transport: new(http.Transport), Timeout: time.Minute} // with no proxy
	for range 300 {
		if response, err := db.client.Get(db.url + "/ping"); err == nil {
			testkit.OK(t, response.Body.Close())
			break
		}
		time.Sleep(100 * time.Millisecond)
	}
	db.query("CREATE DATABASE sky")
	return db
}

func (db *influxDB) write(lines string) {
	response := testkit.Must(db.client.Post(db.url+"/write?db=sky", "text/plain", strings.NewReader(lines)))
	defer func() { testkit.OK(db.t, response.Body.Close()) }()
	if response.StatusCode != http.StatusNoContent {
		db.t.Fatalf("%s: %.1000s", response.Status, testkit.Must(io.ReadAll(response.Body)))
	}
}

// query returns the rows of an answer, without their empty cells.
func (db *influxDB) query(text string) (rows []map[string]any) {
	response := testkit.Must(db.client.PostForm(db.url+"/query?db=sky", url.Values{"q": {text}}))
	defer func() { testkit.OK(db.t, response.Body.Close()) }()
	var answer struct {
		Results []struct {
			Error  string
			Series []struct {
				Columns []string
				Values  [][]any
			}
		}
	}
	testkit.OK(db.t, json.NewDecoder(response.Body).Decode(&answer))
	testkit.Equal(db.t, answer.Results[0].Error, "")
	for _, series := range answer.Results[0].Series {
		for _, values := range series.Values {
			row := map[string]any{}
			for i, value := range values {
				if value != nil {
					row[series.Columns[i]] = value
				}
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func TestInfluxDBGivesTheValuesBack(t *testing.T) {
	db := startInfluxDB(t)
	row := fmt.Sprintf("2026-03-14 09:26:10|%X\n", testkit.Hex(testkit.UoSATHeader+testkit.UoSATSample))
	db.write(satcodecRun(row, "decode", "-format", "influx"))
	testkit.Equal(t, db.query(`SELECT "BatteryVoltage", "Downlink_text", "type" FROM uosat`), []map[string]any{
		{"time": "2026-03-14T09:26:10Z", "BatteryVoltage": 13.5397928, "Downlink_text": "Off", "type": "Packet"},
	})

	var lines strings.Builder
	w := report.NewInflux(&lines, report.InfluxOptions{})
	say := func(name string, readings ...satcodec.Reading) {
		testkit.OK(t, w.Write(&station.Result{Message: testkit.Said{Name: name, Readings: readings}, Received: time.Unix(60, 0)}))
	}
	text := func(name, text string) satcodec.Reading {
		return satcodec.Reading{Name: name, Text: text, Value: math.NaN()}
	}
	say(`a b,c=d"\`, text("V", `",evil=1 0`+"\nevil x=1\xff\\"), text(`x="y", z\`, `é \" \\`), satcodec.Reading{Name: "time", Value: 5})
	say("b", satcodec.Reading{Name: "V", Value: 1}, satcodec.Reading{Name: "V_text", Value: 2})
	say("b", satcodec.Reading{Name: "V", Value: 1.5e300})
	db.write(lines.String())
	testkit.Equal(t, db.query("SELECT * FROM said WHERE type != 'b'"), []map[string]any{{
		"time": "1970-01-01T00:01:00Z", "type": "a b,c=d%22%5C", "time_": 5.0,
		"V_text": `",evil=1 0\nevil x=1\xff\`, "x=%22y%22, z%5C_text": `é \" \\`,
	}})
	testkit.Equal(t, db.query("SELECT * FROM said WHERE type = 'b'"), []map[string]any{
		{"time": "1970-01-01T00:01:00Z", "type": "b", "V": 1.0, "V_text_": 2.0},
		{"time": "1970-01-01T00:01:00.000000001Z", "type": "b", "V": 1.5e300},
	})
	testkit.Equal(t, db.query("SHOW MEASUREMENTS"), []map[string]any{{"name": "said"}, {"name": "uosat"}})
}

// The vectors have each field's extremes, NaN and hostile text.
func TestInfluxDBTakesTheVectorsOfEverySatellite(t *testing.T) {
	db := startInfluxDB(t)
	for _, satellite := range []string{"aistech", "eseo", "origami", "painani", "uosat"} {
		vectors := satcodecRun("", "vectors", "-sat", satellite, "-n", "20")
		lines := satcodecRun(vectors, "decode", "-sat", satellite, "-start", "now", "-format", "influx")
		testkit.AtLeast(t, strings.Count(lines, "\n"), 10)
		db.write(lines)
	}
}
