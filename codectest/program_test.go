package codectest_test

import (
	"bufio"
	"context"
	"encoding/hex"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// TestMain lets the test binary stand in for a decoder of OrigamiSat-1.
func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == "pretend" {
		pretend(os.Args[2])
		return
	}
	// Under the race detector, each child would sleep for a second as it exits.
	testkit.Must(0, os.Setenv("GORACE", "atexit_sleep_ms=0"))
	os.Exit(m.Run())
}

// pretend has its habit on frames of 5 bytes, unless the habit says otherwise.
func pretend(habit string) {
	out := bufio.NewWriter(os.Stdout)
	defer func() { testkit.Must(0, out.Flush()) }()
	for in := bufio.NewScanner(os.Stdin); in.Scan(); {
		b := testkit.Must(hex.DecodeString(in.Text()))
		switch odd := len(b) == 5; {
		case habit == "mute":
			return
		case habit == "empty":
			fmt.Fprintln(out, "{}")
		case habit == "crash" && len(b) < 20:
			panic("index out of range")
		case habit == "hang" && odd:
			time.Sleep(time.Hour)
		case habit == "flood" && odd:
			for {
				fmt.Fprint(out, strings.Repeat("x", 1000))
			}
		case habit == "chatter" && odd:
			fmt.Fprintln(out, "{}\n{}")
		case habit == "prose" && odd:
			fmt.Fprintln(out, "too short \x1b[0m")
		case habit == "readings" && len(b) == 23:
			fmt.Fprintf(out, `{"readings":[{"name":"RXCommandID","raw":%d}]}`+"\n", b[4])
		case len(b) != 23:
			fmt.Fprintln(out, `{"error":"wrong length"}`)
		default:
			fmt.Fprintf(out, `{"error":null,"a \" NaN":[NaN,-Infinity,null],"ids":{"rx_command_id":%d},"Faults":{"MDC":{"voltage":%v}}}`+"\r\n", b[4], b[18]&0x20 != 0)
		}
		if habit != "buffer" {
			testkit.Must(0, out.Flush())
		}
	}
}

func run(ctx context.Context, habit string, timeout time.Duration) (*codectest.Report, error) {
	checker := codectest.Checker{Suite: codectest.Suite{Format: "origami"}}
	program := codectest.Program{Command: []string{os.Args[0], "pretend", habit}, Timeout: timeout}
	return checker.RunProgram(ctx, program)
}

func TestPrograms(t *testing.T) {
	for habit, want := range map[string][]string{
		"sound":    {"183 vectors, 284 values compared, 0 faults"},
		"readings": {"183 vectors, 142 values compared, 0 faults"},
		"empty":    {"Nothing was compared", "accepts damage"},
		"mute":     {"Nothing was compared", "crashes:", "exit status 0", "skipped"},
		"crash":    {"284 values compared, 1 fault", "crashes:\n  truncation, in 10 of", "exit status 2: panic: index out of range", "13 vectors skipped"},
		"hang":     {"284 values compared, 1 fault", "hangs:\n  truncation, in 1 of", "no answer within 2s", "cut to 5 of"},
		"flood":    {"284 values compared, 1 fault", "floods its output:", "cut to 5 of"},
		"chatter":  {"284 values compared, 1 fault", "floods its output:", "cut to 5 of"},
		"prose":    {"284 values compared, 1 fault", "answers with no JSON object:", "too short"},
	} {
		t.Run(habit, func(t *testing.T) {
			t.Parallel()
			report := testkit.Must(run(context.Background(), habit, 2*time.Second))
			testkit.Contains(t, report.Error(), want...)
			if habit == "sound" || habit == "readings" {
				testkit.OK(t, report.Err())
			} else {
				testkit.Is(t, report.Err(), report)
			}
			testkit.Lacks(t, report.Error(), "\x1b")
		})
	}
}

func TestProgramsThatCannotBeTested(t *testing.T) {
	t.Parallel()
	testkit.Contains(t, fmt.Sprint(testkit.Err(run(context.Background(), "buffer", time.Second))), "must flush its output")
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	testkit.Is(t, testkit.Err(run(ctx, "sound", 0)), context.Canceled)
	c := codectest.Checker{Suite: codectest.Suite{Format: "origami"}}
	testkit.Fails(t, testkit.Err(c.RunProgram(ctx, codectest.Program{})), satcodec.ErrRange)
	testkit.Is(t, testkit.Err(c.RunProgram(ctx, codectest.Program{Command: []string{t.TempDir() + "/none"}})), os.ErrNotExist)
}
