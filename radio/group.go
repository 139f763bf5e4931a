package radio

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/survey"
)

// A group is branches of one start and length, among them meters whose rates go to banks.
type group struct {
	branches
	meters []*meter
}

func (g *group) add(s stage, rank int) *branch {
	b := &branch{stage: s, rank: rank}
	g.branches = append(g.branches, b)
	return b
}

func (g *group) addMeter(rates *survey.RateMeter) *meter {
	m := &meter{RateMeter: rates}
	m.branch = g.add(m, 0)
	g.meters = append(g.meters, m)
	return m
}

// addToneMeters adds a meter for each of some AFSK signals that has the usual tones, and returns their branches.
func (g *group) addToneMeters(b *branch, to *bank, signals []satcodec.Signal) (added branches) {
	for _, sharing := range byDemodulator(signals) {
		s := sharing[0]
		hasOwnTones := s.Mark != 0 // which go with one baud rate
		if hasOwnTones || modemConfig(s, to.stream.rate, false).Validate() != nil {
			continue
		}
		mark, space := s.Tones()
		m := g.addMeter(survey.NewToneMeter(float64(to.stream.rate), mark, space, s.Baud))
		m.feed(b, to, sharing, s.Baud/2, 2*s.Baud)
		added = append(added, m.branch)
	}
	return added
}

// run runs each branch on its input.
func (g *group) run(out *findings) {
	g.branches.run(out)
	for _, m := range g.meters {
		m.offer(out)
	}
}

func (g *group) push(out *findings, samples []float32) {
	for _, b := range g.branches {
		b.input = samples
	}
	g.run(out)
}

// close first lets the meters finish, since a recording may end right after its only frame.
func (g *group) close(out *findings) {
	for _, m := range g.meters {
		m.rates = m.Close(m.rates[:0])
		m.offer(out)
	}
	g.branches.close(out)
}

// A meter is the stage that measures baud rates.
type meter struct {
	*survey.RateMeter
	branch *branch
	takers []taker
	rates  []survey.Rate // of the last run
	votes  ballot
}

// A taker is a bank that tries some signals at the rates within a range.
type taker struct {
	branch           *branch
	bank             *bank
	signals          []satcodec.Signal
	slowest, fastest float64
}

func (m *meter) feed(b *branch, to *bank, signals []satcodec.Signal, slowest, fastest float64) {
	if len(signals) > 0 {
		to.keepHistory(slowest)
		m.takers = append(m.takers, taker{branch: b, bank: to, signals: signals, slowest: slowest, fastest: fastest})
	}
}

func (m *meter) offer(out *findings) {
	for _, rate := range m.rates {
		m.votes.add(rate)
		for _, t := range m.takers {
			if t.slowest <= rate.Baud && rate.Baud <= t.fastest {
				t.bank.tryRate(&t.branch.found, rate, t.signals)
				t.branch.handOver(out)
			}
		}
	}
}

func (m *meter) push(_ *findings, samples []float32) { m.rates = m.Append(m.rates[:0], samples) }

func (m *meter) close(*findings) {}

func (m *meter) state() state { return idle() }
