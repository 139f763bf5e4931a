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

const defaultTimeout = 5 * time.Second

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
	}
	if len(p.Command) == 0 || p.Timeout < 0 {
		return nil, layer.Unfit("Program", satcodec.NoOffset, "", "a command, and a timeout of 0 or more")
	}
	p.Timeout = cmp.Or(p.Timeout, defaultTimeout)
	r := runner{Program: p, comparison: c.Compare, errorIsField: c.Suite.hasReading(errorKey), startUp: 2 * p.Timeout}
	defer r.stop()
	groupCosts := map[vectorGroup]int{}
	totalCost := 0
	for v := range vectors {
		group := vectorGroup{scope: scopeOf(v), typeName: v.Type, kind: v.Case}
		neverAnswers := !r.answered && totalCost >= mostCostUnanswered
		if neverAnswers || groupCosts[group] >= mostCostInGroup {
			t.report.Skipped++
			continue
		}
		a, err := r.ask(ctx, v.Data)
		if err != nil {
			return nil, err
		}
		t.observe(v, a)
		groupCosts[group] += costOf(a.failure)
		totalCost += costOf(a.failure)
	}
	return t.finish(), nil
}

// Vectors are skipped once the failures on those like them have cost so much, or
// those on all of them with not one answer.
const (
	mostCostInGroup    = 10
	mostCostUnanswered = 25
)

// A vectorGroup is vectors that a program is likely to fail on alike.
type vectorGroup struct {
	scope, typeName string
	kind            Case
}

func costOf(failure Cause) int {
	switch failure {
	case "":
		return 0
	case Hangs:
		return 5 // it takes longest
	}
	return 1
}

// A runner keeps a program running.
type runner struct {
	Program
	comparison   Comparison
	errorIsField bool
	process      *process
	startUp      time.Duration // is added to the timeout of a process's first answer
	answered     bool
}

// stop ends the process, if there is one, and says how it ended.
func (r *runner) stop() string {
	if r.process == nil {
		return ""
	}
	ending := r.process.stop()
	r.process = nil
	return ending
}

// ask gives the program a frame, and starts it first if it is not running.
func (r *runner) ask(ctx context.Context, frame []byte) (answer, error) {
	began := time.Now()
	wait := r.Timeout
	fresh := r.process == nil
	if fresh {
		started, err := startProcess(r.Command)
		if err != nil {
			return answer{}, err
		}
		r.process = started
		wait += r.startUp
		r.startUp /= 2 // a program that never answers gets less time with each start
	}
	r.process.send(frame)
	line, failure := r.process.receive(ctx, wait)
	if err := ctx.Err(); err != nil {
		return answer{}, err
	}
	a := answer{failure: failure}
	if failure == "" {
		a = parseAnswer(line, r.comparison, r.errorIsField)
	}
	if a.failure != "" {
		return r.stopAfter(ctx, a)
	}
	r.answered = true
	if fresh {
		r.startUp = 2 * time.Since(began)
	}
	return a, nil
}

// stopAfter stops the program after a failure, and adds to that what is known of it.
func (r *runner) stopAfter(ctx context.Context, a answer) (answer, error) {
	mayBuffer := a.failure == Hangs && !r.answered
	if mayBuffer && r.process.answersAtTheEnd(ctx, min(r.Timeout, time.Second)) {
		return answer{}, errors.New("codectest: the program answers only when its input ends: it must flush its output after each line")
	}
	ending := r.stop()
	switch a.failure {
	case Crashes:
		a.detail = ending
	case Hangs:
		a.detail = "no answer within " + r.Timeout.String()
	case Floods:
		a.detail = "more than one line, or one of over a mebibyte"
	}
	return a, nil
}
