package codectest

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/satcodec/satcodec"
)

// A Program is a decoder in any language. It reads a line of hex for each frame,
// and answers it at once with a line of JSON: an object of names and values, or
// {"error":"…"}. Objects and lists may nest, as {"gyro":{"x":1}} for Gyro.X.
type Program struct {
	Command []string // the program and its arguments
	// Timeout is the time for one answer; zero means 5 seconds. The first answer of
	// all has three times as long.
	Timeout time.Duration
}

// MaxAnswer is the most bytes in a program's answer.
const MaxAnswer = 1 << 20

// Each failure counts against a program, and a hang most, since it takes longest.
// Vectors are skipped once those like them, or all of them with not one answer,
// have used up their patience.
const (
	failureCost, hangCost       = 1, 5
	groupPatience, mutePatience = 10, 25
)

// RunProgram runs a program over the suite. One that crashes, hangs, floods its
// output or answers with something else has a fault: it is stopped and started
// again, and the run goes on.
//
// The error is about the settings, a program that cannot be started or that
// answers only when its input ends, or the context.
func (c Checker) RunProgram(ctx context.Context, p Program) (*Report, error) {
	t, vectors, err := c.start()
	if err != nil {
		return nil, err
	} else if len(p.Command) == 0 || p.Timeout < 0 {
		return nil, layer.Unfit("Program", satcodec.NoOffset, "", "a command, and a timeout of 0 or more")
	}
	r := runner{Program: p, comparison: c.Compare}
	r.Timeout = cmp.Or(p.Timeout, 5*time.Second)
	r.startUp = 2 * r.Timeout
	defer r.stop()
	spent, total := map[[2]string]int{}, 0
	for v := range vectors {
		group := [2]string{scopeOf(v) + v.Type, string(v.Case)}
		if spent[group] >= groupPatience || !r.answered && total >= mutePatience {
			t.report.Skipped++
			continue
		}
		a, err := r.ask(ctx, v.Data)
		if err != nil {
			return nil, err
		}
		if t.observe(v, a); a.failure == Hangs {
			spent[group], total = spent[group]+hangCost, total+hangCost
		} else if a.failure != "" {
			spent[group], total = spent[group]+failureCost, total+failureCost
		}
	}
	return t.finish(), nil
}

// A runner keeps a program running.
type runner struct {
	Program
	comparison Comparison
	process    *process
	startUp    time.Duration // is added to the timeout of a process's first answer
	answered   bool
}

func (r *runner) stop() (lastWords string) {
	if r.process != nil {
		lastWords, r.process = r.process.stop(), nil
	}
	return lastWords
}

func (r *runner) ask(ctx context.Context, frame []byte) (a answer, err error) {
	began, wait, fresh := time.Now(), r.Timeout, r.process == nil
	if fresh {
		if r.process, err = startProcess(r.Command); err != nil {
			return answer{}, err
		}
		wait, r.startUp = wait+r.startUp, r.startUp/2
	}
	r.process.send(frame)
	line, failure := r.process.receive(ctx, wait)
	if a.failure = failure; failure == "" {
		a = parseAnswer(line, r.comparison)
	}
	switch {
	case ctx.Err() != nil:
		return answer{}, ctx.Err()
	case a.failure == "":
		if r.answered = true; fresh {
			r.startUp = 2 * time.Since(began)
		}
		return a, nil
	case a.failure == Hangs && !r.answered && r.process.answersAtTheEnd(ctx, min(r.Timeout, time.Second)):
		return answer{}, errors.New("codectest: the program answers only when its input ends: it must flush its output after each line")
	}
	switch lastWords := r.stop(); a.failure {
	case Crashes:
		a.detail = lastWords
	case Hangs:
		a.detail = "no answer within " + r.Timeout.String()
	case Floods:
		a.detail = "more than one line, or one of over a mebibyte"
	}
	return a, nil
}
