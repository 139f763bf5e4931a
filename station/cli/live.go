package cli

import (
	"flag"
	"io/fs"
	"net"
	"os"

	"github.com/satcodec/satcodec/station"
)

// startNow is the value of -start that dates live input by the clock.
const startNow = "now"

// live is the flags of a station that is left running.
type live struct {
	tncs, udp []string
	server    string
}

func (l *live) declare(flags *flag.FlagSet) {
	listFlag(flags, &l.tncs, "kiss-tcp", "read a live TNC at `HOST:PORT`, and reconnect if it goes away; it may be repeated")
	listFlag(flags, &l.udp, "udp", "with -rate, read the samples of datagrams that come to `HOST:PORT`; it may be repeated")
}

func (l *live) declareServer(flags *flag.FlagSet) {
	const usage = "also give each frame to every KISS client that connects to `HOST:PORT`; with no host, that is on loopback"
	flags.StringVar(&l.server, "kiss-server", "", usage)
}

func (l *live) hasSockets() bool { return len(l.tncs)+len(l.udp) > 0 }

// sources returns what is read at once: each socket, each pipe, and the files in their order.
func (l *live) sources(paths []string, recording station.Recording) (sources []station.Source) {
	for _, address := range l.tncs {
		sources = append(sources, station.TNC{Address: address})
	}
	for _, address := range l.udp {
		sources = append(sources, station.UDP{Address: address})
	}
	var files station.Paths
	hasStdin := false
	for _, path := range paths {
		switch {
		case path == standardStream && hasStdin:
		case path == standardStream || isPipe(path):
			hasStdin = hasStdin || path == standardStream
			sources = append(sources, station.Paths{path})
		default:
			files = append(files, path)
		}
	}
	if l.udp != nil {
		recording.Rate, recording.Samples = 0, "" // -udp needs these, so they say nothing of the files
	}
	if files != nil {
		sources = append(sources, station.WithRecording(files, recording))
	}
	return sources
}

// isPipe is true of a serial port too.
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeCharDevice) != 0
}

// serve starts the KISS server, if one is asked for. The job closes it.
func (l *live) serve(j *job, o *station.Options) (err error) {
	if l.server == "" {
		return nil
	}
	j.server, err = station.NewKISSServer(l.server, func(text string) { j.note("%s", text) })
	if err != nil {
		return misuseUnlessOfNetwork(err)
	}
	o.Forward = append(o.Forward, j.server)
	for _, tnc := range l.tncs {
		if isSamePlace(tnc, j.server.Addr().(*net.TCPAddr)) {
			return misusef("-kiss-tcp %s is the address of -kiss-server, so each frame would go round for ever", tnc)
		}
	}
	return nil
}

func isSamePlace(address string, server *net.TCPAddr) bool {
	a, err := net.ResolveTCPAddr("tcp", address)
	if err != nil || a.Port != server.Port {
		return false
	}
	isHere := a.IP == nil || a.IP.IsLoopback() || a.IP.IsUnspecified()
	return a.IP.Equal(server.IP) || isHere && (server.IP.IsLoopback() || server.IP.IsUnspecified())
}
