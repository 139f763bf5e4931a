package station

import "context"

// mostEventsAhead bounds what an input may give while it waits for the loop.
const mostEventsAhead = 4096

// An event is what reading an input gives: a result that has yet to be decoded and selected, its
// failure, or a function of the caller's to call.
type event struct {
	result   *Result
	err      error
	ofInput  bool
	transfer *transferStage // of the result's source

	call func()
}

// A feed carries the events of one source to the loop.
type feed struct {
	Options
	ctx      context.Context
	loop     *session
	transfer *transferStage

	// events is nil if the source is read on the loop's own goroutine. Otherwise the events go
	// into it, until abandoned is closed.
	events    chan<- event
	abandoned <-chan struct{}
}

func (s *session) newFeed() *feed {
	transfer := &transferStage{unpacker: unpacker{Transfer: s.Transfer}}
	s.transfers = append(s.transfers, transfer)
	return &feed{Options: s.Options, ctx: s.ctx, loop: s, transfer: transfer}
}

// detach returns a feed for another goroutine, and the function that stops and abandons it. The
// end of the context alone does not abandon it, so what was read before that is still given.
func (f feed) detach(events chan<- event) (detached *feed, abandon func()) {
	abandoned := make(chan struct{})
	ctx, stop := context.WithCancelCause(f.ctx)
	f.ctx, f.events, f.abandoned = ctx, events, abandoned
	return &f, func() {
		stop(errStopped)
		close(abandoned)
	}
}

func (f *feed) isDetached() bool { return f.events != nil }

// stopped reports whether the loop has ended. A detached feed learns that from its context.
func (f *feed) stopped() bool { return !f.isDetached() && f.loop.done }

func (f *feed) emit(e event) {
	e.transfer = f.transfer
	if !f.isDetached() {
		f.loop.take(e)
		return
	}
	select {
	case f.events <- e:
	case <-f.abandoned:
	}
}

// call calls a function on the loop's goroutine, in its place among the results.
func (f *feed) call(function func()) { f.emit(event{call: function}) }

// reading tells the trace of progress. The loop itself does that for a detached feed.
func (f *feed) reading(input string, done, size int64) {
	if !f.isDetached() {
		f.loop.reading(input, done, size)
	}
}
