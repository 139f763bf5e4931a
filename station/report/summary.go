package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/station"
)

// mostSenders is how many senders are told apart.
const mostSenders = 10_000

// A Sender is a call sign, a CSP node or the like, with what was heard of it.
type Sender struct {
	// Name is as [station.Result.Sender] gives it, or "unknown". Beyond 10,000 senders, it is "others".
	Name            string
	Frames, Decoded int
	// Satellites are those that its frames were decoded as.
	Satellites []string
	// First and Last are times of reception. They are zero if no frame had one.
	First, Last time.Time
}

// MarshalJSON returns an object that has the times only if they are known.
func (s Sender) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Name       string   `json:"sender"`
		Frames     int      `json:"frames"`
		Decoded    int      `json:"decoded"`
		Satellites []string `json:"satellites,omitempty"`
		First      string   `json:"first,omitempty"`
		Last       string   `json:"last,omitempty"`
	}{s.Name, s.Frames, s.Decoded, s.Satellites, timeCell(s.First), timeCell(s.Last)})
}

// A Summary gathers who was heard, decoded or not, how often and when. The zero Summary is
// empty. Give it the results and the errors, and then call [Summary.WriteTo].
type Summary struct {
	senders map[string]*Sender
	nodes   map[cspStart]string
}

// A cspStart is the first bytes of a satellite's frame, which hold the source of any CSP header.
type cspStart struct {
	satellite satcodec.Format
	bytes     [4]byte
}

// Write counts a result.
func (s *Summary) Write(r *station.Result) error {
	sender := s.count(s.nameOf(r), r.Received)
	if r.Message == nil {
		return nil
	}
	sender.Decoded++
	satellite := cmp.Or(r.Spacecraft(), string(r.Message.Format()))
	if len(sender.Satellites) < mostGroups && !slices.Contains(sender.Satellites, satellite) {
		sender.Satellites = append(sender.Satellites, satellite)
	}
	return nil
}

// nameOf remembers CSP nodes, since proving a header takes longer than decoding its frame.
func (s *Summary) nameOf(r *station.Result) string {
	var start cspStart
	if r.Message == nil || r.Envelope.AX25 != nil || len(r.Frame) < len(start.bytes) {
		return r.Sender()
	}
	start.satellite = r.Message.Format()
	copy(start.bytes[:], r.Frame)
	if name, ok := s.nodes[start]; ok {
		return name
	}
	name := r.Sender()
	if strings.HasPrefix(name, "CSP node ") && len(s.nodes) < mostSenders {
		if s.nodes == nil {
			s.nodes = map[cspStart]string{}
		}
		s.nodes[start] = name
	}
	return name
}

// WriteError counts a frame that did not decode. It passes over a failure that has no frame.
func (s *Summary) WriteError(e *station.Error) error {
	if e.Frame != nil {
		s.count(e.Sender(), e.Received)
	}
	return nil
}

func (s *Summary) count(name string, received time.Time) *Sender {
	sender := s.senderOf(cmp.Or(name, "unknown"))
	sender.Frames++
	if received.IsZero() {
		return sender
	}
	if sender.First.IsZero() || received.Before(sender.First) {
		sender.First = received
	}
	if received.After(sender.Last) {
		sender.Last = received
	}
	return sender
}

func (s *Summary) senderOf(name string) *Sender {
	if s.senders == nil {
		s.senders = map[string]*Sender{}
	}
	if s.senders[name] == nil && len(s.senders) >= mostSenders {
		name = "others"
	}
	if s.senders[name] == nil {
		s.senders[name] = &Sender{Name: name}
	}
	return s.senders[name]
}

// Senders returns the senders, from the most heard to the least.
func (s *Summary) Senders() []Sender {
	var senders []Sender
	for _, sender := range s.senders {
		copied := *sender
		copied.Satellites = slices.Sorted(slices.Values(sender.Satellites))
		senders = append(senders, copied)
	}
	slices.SortFunc(senders, func(a, b Sender) int { return cmp.Or(cmp.Compare(b.Frames, a.Frames), cmp.Compare(a.Name, b.Name)) })
	return senders
}

// WriteTo writes a table for people. More results may be added afterwards.
func (s *Summary) WriteTo(w io.Writer) (int64, error) {
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "sender\tframes\tdecoded\tfirst (UTC)\tlast (UTC)\tdecoded as")
	for _, row := range s.rows() {
		fmt.Fprintf(table, "%s\t%d\t%d\t%s\t%s\t%s\n", row.Name, row.Frames, row.Decoded, row.First, row.Last, row.Satellites)
	}
	_ = table.Flush() // into a buffer
	return text.WriteTo(w)
}

// A senderRow is a sender as a table shows it.
type senderRow struct {
	Name, Satellites, First, Last string
	Frames, Decoded               int
}

func (s *Summary) rows() (rows []senderRow) {
	spell := func(t time.Time) string {
		if t.IsZero() {
			return "-"
		}
		return t.UTC().Format(time.DateTime)
	}
	for _, sender := range s.Senders() {
		row := senderRow{Name: sender.Name, Frames: sender.Frames, Decoded: sender.Decoded}
		row.First, row.Last = spell(sender.First), spell(sender.Last)
		row.Satellites = cmp.Or(satcodec.Text(strings.Join(sender.Satellites, ", ")).String(), "-")
		rows = append(rows, row)
	}
	return rows
}
