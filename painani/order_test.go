//go:build go1.25

// These tests run on the clock of testing/synctest, so they keep a real link's times and take none.

package painani_test

import (
	"context"
	"errors"
	"net"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
)

// airtime is that of an image packet at 9600 baud.
const airtime = 140 * time.Millisecond

// A process is one run of a program that talks to the satellite.
type process struct {
	*painani.Client
	conn net.Conn
}

func start(tnc *simulated.TNC) process {
	conn := tnc.Connect()
	return process{painani.NewKISSClient(conn, nil), conn}
}

func (p process) restart(tnc *simulated.TNC) process {
	_ = p.conn.Close()
	return start(tnc)
}

func smallPicture(number uint8) []byte { return simulated.Picture(188, 120, uint64(number)) }

func inFlight(t *testing.T, satellite simulated.Painani, test func(*testing.T, *simulated.TNC)) {
	synctest.Test(t, func(t *testing.T) {
		satellite.Airtime = airtime
		tnc := satellite.Launch()
		defer tnc.Close()
		test(t, tnc)
	})
}

func TestPicturesInARow(t *testing.T) {
	for seed := range uint64(20) {
		inFlight(t, simulated.Painani{Loss: 0.02, Seed: seed}, func(t *testing.T, tnc *simulated.TNC) {
			p := start(tnc)
			for number := range uint8(3) {
				var picture painani.ImageAssembler
				testkit.OK(t, p.Download(t.Context(), painani.GetSmallImage{Image: number}, &picture, nil))
				testkit.Equal(t, testkit.Must(picture.BMP()), smallPicture(number))
				if number == 1 {
					p = p.restart(tnc)
				}
			}
		})
	}
}

func TestALateReplyIsNotTheNextCommands(t *testing.T) {
	for name, pause := range map[string]time.Duration{"asked at once": 0, "asked after it came": time.Minute} {
		t.Run(name, func(t *testing.T) {
			var answered uint8
			slowAtFirst := func(satcodec.Message) []satcodec.Message {
				answered++
				if answered == 1 {
					time.Sleep(15 * time.Second)
				}
				return []satcodec.Message{painani.InstantTelemetry{Images: answered}}
			}
			inFlight(t, simulated.Painani{Answer: slowAtFirst, Repeat: 0.5}, func(t *testing.T, tnc *simulated.TNC) {
				p := start(tnc)
				testkit.Contains(t, testkit.Err(p.Do(t.Context(), painani.GetInstantTelemetry{})).Error(), "no answer")
				time.Sleep(pause)
				for want := uint8(2); want < 8; want++ {
					replies := testkit.Must(p.Do(t.Context(), painani.GetInstantTelemetry{}))
					testkit.Equal(t, replies, []satcodec.Message{&painani.InstantTelemetry{Images: want}})
				}
			})
		})
	}
}

func TestNoCommandIsSentIntoABurst(t *testing.T) {
	inFlight(t, simulated.Painani{}, func(t *testing.T, tnc *simulated.TNC) {
		within := func(p process, command painani.Command) error {
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
			defer cancel()
			return testkit.Err(p.Do(ctx, command))
		}
		testkit.Contains(t, within(start(tnc), painani.GetLargeImage{}).Error(), "the time ran out")
		err := within(start(tnc), painani.GetLargeImage{Image: 1})
		testkit.Is(t, err, context.DeadlineExceeded)
		testkit.Contains(t, err.Error(), "not sent")
	})
}

// bursts answers each request with the next list of replies, and then with none.
func bursts(lists ...[]satcodec.Message) simulated.Painani {
	return simulated.Painani{Answer: func(satcodec.Message) []satcodec.Message {
		if len(lists) == 0 {
			return nil
		}
		next := lists[0]
		lists = lists[1:]
		return next
	}}
}

// A fade can hide an earlier burst from the client while it listens.
func TestPacketsOfAnotherPicture(t *testing.T) {
	old, wanted := simulated.Packets(smallPicture(0)), simulated.Packets(smallPicture(1))
	for name, c := range map[string]struct {
		satellite simulated.Painani
		kept      int
		err       string
	}{
		"its end, and then the wanted one":    {bursts(slices.Concat(old[60:], wanted)), 187, ""},
		"its end, and ours on a new request":  {bursts(old[60:], wanted), 187, ""},
		"its end, and then the pass ends":     {bursts(old[60:]), 0, "127 packets not kept"},
		"nearly all of it":                    {bursts(old[20:], wanted), 0, "not all of one picture"},
		"none, but two bursts lack the start": {bursts(wanted[60:], wanted[90:]), 124, "124 of 184"},
		"none, but one burst lacks the start": {bursts(wanted[60:], wanted[:100]), 187, ""},
	} {
		t.Run(name, func(t *testing.T) {
			inFlight(t, c.satellite, func(t *testing.T, tnc *simulated.TNC) {
				var picture painani.ImageAssembler
				err := start(tnc).Download(t.Context(), painani.GetSmallImage{Image: 1}, &picture, nil)
				if c.err == "" {
					testkit.OK(t, err)
				} else {
					testkit.Contains(t, err.Error(), c.err)
				}
				testkit.Equal(t, picture.Total()-len(picture.Missing()), c.kept)
				samePicture(t, &picture, smallPicture(1))
			})
		})
	}
}

func TestDoReturnsNoPacketsOfTwoPictures(t *testing.T) {
	mixed := slices.Concat(simulated.Packets(smallPicture(0))[10:], simulated.Packets(smallPicture(1)))
	inFlight(t, bursts(mixed), func(t *testing.T, tnc *simulated.TNC) {
		replies, err := start(tnc).Do(t.Context(), painani.GetSmallImage{Image: 1})
		testkit.Fails(t, err, satcodec.ErrChecksum, "not all of one picture")
		testkit.Equal(t, len(replies), 0)
	})
}

// A pass is a random dialogue. The satellite marks each reply with the step that was running
// when it heard the command.
type pass struct {
	*rapid.T
	tnc      *simulated.TNC
	process  process
	step     chan uint8 // holds the number of the step
	pictures [3]painani.ImageAssembler
}

func (p *pass) answer(command satcodec.Message) []satcodec.Message {
	step := <-p.step
	p.step <- step
	replies := simulated.Replies(command)
	for i, reply := range replies {
		switch reply := reply.(type) {
		case painani.InstantTelemetry:
			replies[i] = painani.InstantTelemetry{Images: step}
		case *painani.Navigation:
			reply.Samples[1].Altitude = float32(step)
		}
	}
	return replies
}

func (p *pass) command(step uint8) error {
	commands := []painani.Command{painani.GetInstantTelemetry{}, painani.GetInstantTelemetry{}, painani.GetNavigation{Source: painani.Live}}
	replies, err := p.process.Do(context.Background(), rapid.SampledFrom(commands).Draw(p.T, "command"))
	for _, reply := range replies {
		switch reply := reply.(type) {
		case *painani.InstantTelemetry:
			testkit.Equal(p, reply.Images, step)
		case *painani.Navigation:
			testkit.Equal(p, reply.Samples[1].Altitude, float32(step))
		default:
			p.Fatalf("got a reply of the type %s", reply.Type())
		}
	}
	return err
}

// download may give up partway, as a user does. A later one goes on from there.
func (p *pass) download() error {
	number := rapid.Uint8Range(0, 2).Draw(p.T, "picture")
	stopAt := rapid.IntRange(1, 400).Draw(p.T, "stop at")
	picture := &p.pictures[number]
	stopped := errors.New("stopped")
	err := p.process.Download(context.Background(), painani.GetSmallImage{Image: number}, picture, func(arrived, _ int) error {
		if arrived == stopAt {
			return stopped
		}
		return nil
	})
	samePicture(p, picture, smallPicture(number))
	if errors.Is(err, stopped) {
		return nil
	}
	if err == nil {
		testkit.Equal(p, len(picture.Missing()), 0)
		*picture = painani.ImageAssembler{}
		if rapid.Bool().Draw(p.T, "restart") {
			p.process = p.process.restart(p.tnc)
		}
	}
	return err
}

func TestAnyDialogueKeepsItsOrder(t *testing.T) {
	steps, failures := 0, 0
	testkit.Check(t, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			p := &pass{T: t, step: make(chan uint8, 1)}
			p.step <- 0
			p.tnc = simulated.Painani{
				Loss: rapid.Float64Range(0, 0.1).Draw(t, "loss"), Repeat: 0.1, Delay: 0.1,
				Late: 0.1, LateBy: time.Duration(rapid.IntRange(1, 19).Draw(t, "late by")) * time.Second,
				Airtime: airtime, Seed: rapid.Uint64().Draw(t, "seed"), Answer: p.answer,
			}.Launch()
			defer p.tnc.Close()
			p.process = start(p.tnc)
			for step := range rapid.Uint8Range(2, 10).Draw(t, "steps") {
				<-p.step
				p.step <- step
				var err error
				if rapid.Bool().Draw(t, "download") {
					err = p.download()
				} else {
					err = p.command(step)
				}
				steps++
				if err != nil {
					failures++
				}
			}
		})
	})
	t.Logf("%d of %d steps failed", failures, steps)
	testkit.AtMost(t, failures, steps/5)
}
