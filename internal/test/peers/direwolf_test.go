package peers

import (
	"bufio"
	"context"
	"encoding/hex"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station/cli"
)

func skipWithout(t *testing.T, program string) {
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(err)
	}
}

// run runs a program in a folder, and returns its output. The test is skipped without the program.
func run(t *testing.T, dir string, command ...string) string {
	skipWithout(t, command[0])
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = dir
	return string(testkit.Must(cmd.Output()))
}

func satcodecRun(stdin string, args ...string) string {
	var out strings.Builder
	cli.Command{Stdin: strings.NewReader(stdin), Stdout: &out}.Run(context.Background(), args...)
	return out.String()
}

func TestDireWolfHearsEachCommand(t *testing.T) {
	wav := filepath.Join(t.TempDir(), "a.wav")
	for _, command := range []string{"0", "1", "2", "3 stored", "5", "6 1", "8", "9 255"} {
		for baud, modulation := range map[string]string{"9600": "fsk", "1200": "afsk"} {
			satcodecRun("", append(strings.Fields("command painani "+command+" -source N0CALL -destination CQ -modulation "+modulation), "-wav", wav)...)
			testkit.Contains(t, run(t, ".", "atest", "-B", baud, wav), "N0CALL>CQ:", "MX", "1 packets decoded")
		}
	}
}

// Dire Wolf's own test has 100 frames in rising noise, of which it hears at most 64 and 75.
func TestWeHearDireWolf(t *testing.T) {
	dir := t.TempDir()
	for baud, least := range map[string]int{"9600": 64, "1200": 90} {
		run(t, dir, "gen_packets", "-n", "100", "-B", baud, "-r", "44100", "-o", "a.wav")
		frames := satcodecRun("", "frames", "-baud", baud, filepath.Join(dir, "a.wav"))
		right := strings.Count(frames, hex.EncodeToString([]byte("The quick brown fox")))
		t.Log(right, "frames at", baud, "baud")
		for _, options := range [][]string{nil, {"-P", "+"}, {"-P", "+", "-F", "1"}} {
			heard := run(t, dir, slices.Concat([]string{"atest", "-B", baud}, options, []string{"a.wav"})...)
			t.Log("atest", options, "hears", strings.Count(heard, "The quick brown fox"))
		}
		testkit.AtLeast(t, right, least)
		testkit.Equal(t, strings.Count(frames, "\n"), right)
	}
}

func TestMultimonHearsOurMorse(t *testing.T) {
	const beacon = "JS1YAX ORIGAMI 5A 00 0120 12 34 022A 0355 02FE 03 56 00 0032 0000 44 46 7E 07"
	dir := t.TempDir()
	satcodecRun(satcodecRun(beacon, "frames"), "encode", "-wav", filepath.Join(dir, "a.wav"))
	testkit.Contains(t, run(t, dir, "multimon-ng", "-q", "-a", "MORSE_CW", "-t", "wav", "a.wav"), beacon)
}

// Dire Wolf takes our command on its KISS port. Its receiver is then played the reply, which it hands back.
func TestDireWolfAsTheTNC(t *testing.T) {
	skipWithout(t, "direwolf")
	dir, port := t.TempDir(), freePort()
	config := fmt.Sprintf("ADEVICE stdin null\nARATE 48000\nMYCALL N0CALL\nMODEM 9600\nFULLDUP ON\nAGWPORT 0\nKISSPORT %d\n", port)
	testkit.OK(t, os.WriteFile(filepath.Join(dir, "direwolf.conf"), []byte(config), 0o666))
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	tnc := exec.CommandContext(ctx, "direwolf", "-t", "0", "-c", filepath.Join(dir, "direwolf.conf"))
	receiver, log := testkit.Must(tnc.StdinPipe()), bufio.NewScanner(testkit.Must(tnc.StdoutPipe()))
	testkit.OK(t, tnc.Start())
	defer func() {
		cancel()
		_ = tnc.Wait() // it is killed
	}()
	await := func(words string) {
		for log.Scan() && !strings.Contains(log.Text(), words) {
			t.Log(log.Text())
		}
		testkit.Contains(t, log.Text(), words)
	}
	await("Ready to accept KISS")
	printed := make(chan string, 1)
	go func() {
		printed <- satcodecRun("", strings.Fields(fmt.Sprint("command painani 1 -source N0CALL -destination CQ -timeout 20s -send 127.0.0.1:", port))...)
	}()
	await("N0CALL>CQ:MX<0x06><0x01>")
	reply := testkit.Must(ax25.ParseMonitor("CQ>N0CALL:"))
	reply.Info = testkit.Must(painani.Encode(painani.InstantTelemetry{BatteryVoltage: 50560}))
	sound := satcodecRun(hex.EncodeToString(testkit.Must(ax25.Encode(reply))), "encode", "-wav", "-")
	testkit.Must(io.WriteString(receiver, sound+strings.Repeat("\x00", 20000)))
	testkit.Contains(t, <-printed, "7.9 V")
}

// freePort returns one below 49152, since Dire Wolf takes no other.
func freePort() int {
	for port := 20000 + os.Getpid()%10000; ; port++ {
		if listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port)); err == nil {
			_ = listener.Close()
			return port
		}
	}
}
