package exchange

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// A reply does not say which request it answers. So a request is sent only when the link has
// been quiet for one of these times, and all that came until then is dropped.
const (
	// replyQuiet lets the copies of the last reply pass.
	replyQuiet = 250 * time.Millisecond
	// burstQuiet outlasts the gap that a dozen lost frames leave in a burst at 9600 baud.
	burstQuiet = 2 * time.Second
	// leastListen is for reading what waits in a buffer, however long the link has been idle.
	leastListen = 20 * time.Millisecond
)

// MostReplies is how many replies a client takes, or drops, for one request. It is eight times
// the longest burst known, and stops a link that repeats itself from holding the caller.
const MostReplies = 24000

// ErrNotSent says that the wait before a request failed.
var ErrNotSent = errors.New("not sent, while listening for the replies to earlier commands")

// A Request is a frame that has replies.
type Request struct {
	Frame []byte
	// Silence is how long the client waits for a reply.
	Silence time.Duration
	// Burst says that there are many replies.
	Burst bool
	// IsReply reports whether a frame may answer this request or an earlier one. Other
	// traffic does not hold the request back.
	IsReply func(frame []byte) bool
}

// A history is what the earlier requests may still bring.
type history struct {
	begun         bool      // a request has been sent
	open          bool      // replies to the last request may still come
	burst         bool      // the last request had many replies
	doubtful      bool      // the last request may have been given the reply to the one before
	listenedUntil time.Time // when the last wait for a frame ended
}

// quiet returns how long no reply must be heard before a request is sent.
func (h *history) quiet(r Request) time.Duration {
	switch {
	case h.open:
		return r.Silence
	case r.Burst || h.burst || h.doubtful:
		return min(burstQuiet, r.Silence/2)
	}
	return min(replyQuiet, r.Silence/2)
}

// heardStale notes a reply that came while no request was waiting. Unless it is the one
// that was late, more may follow it.
func (h *history) heardStale() {
	wasTheLateReply := h.open && !h.burst
	if wasTheLateReply {
		h.open = false
		return
	}
	h.burst = true
}

// Ask waits until the replies to earlier requests have passed, and sends the request.
// The caller then receives the replies, and calls [Link.Answered] if none is left to come.
func (l *Link) Ask(ctx context.Context, r Request) error {
	if len(l.script) == 0 {
		if err := l.dropStale(ctx, r); err != nil {
			return fmt.Errorf("%w: %w", ErrNotSent, err)
		}
	}
	l.history = history{begun: true, open: true, burst: r.Burst, doubtful: l.history.open, listenedUntil: time.Now()}
	return l.Send(ctx, r.Frame)
}

// Repeat sends the last request again at once, since its own late replies are welcome.
func (l *Link) Repeat(ctx context.Context, frame []byte) error {
	l.history.burst = true // each copy may be answered
	return l.Send(ctx, frame)
}

// Answered says that the last request has had all its replies.
func (l *Link) Answered() { l.history.open = false }

// dropStale reads frames until no reply has been heard for long enough.
func (l *Link) dropStale(ctx context.Context, r Request) error {
	quietSince := l.history.listenedUntil
	if quietSince.IsZero() {
		quietSince = time.Now()
	}
	longest := longestQuiet(ctx, r)
	var dropped [][]byte
	for len(dropped) < MostReplies {
		quiet := min(l.history.quiet(r), longest)
		frame, err := l.listen(ctx, r, quietSince.Add(quiet))
		switch {
		case errors.Is(err, ErrSilent):
			return nil
		case errors.Is(err, errHungUp):
			l.takeAsScript(dropped)
			return nil
		case err != nil:
			return err
		}
		dropped = append(dropped, frame)
		quietSince = time.Now()
		l.history.heardStale()
	}
	return errors.New("they do not stop")
}

// longestQuiet leaves the request most of the time that its context allows.
func longestQuiet(ctx context.Context, r Request) time.Duration {
	deadline, limited := ctx.Deadline()
	if !limited {
		return r.Silence
	}
	return time.Until(deadline) / 3
}

// listen returns the next frame that may be a reply, or [ErrSilent] at the deadline.
func (l *Link) listen(ctx context.Context, r Request, deadline time.Time) ([]byte, error) {
	// A wait can end unheard while the process is held up, so a second one follows it.
	extra := min(leastListen, r.Silence/10)
	frame, err := l.nextReply(ctx, r, deadline)
	if errors.Is(err, ErrSilent) {
		return l.nextReply(ctx, r, time.Now().Add(extra))
	}
	return frame, err
}

func (l *Link) nextReply(ctx context.Context, r Request, deadline time.Time) ([]byte, error) {
	for range MostReplies {
		frame, err := l.Receive(ctx, deadline)
		if err != nil || r.IsReply(frame) {
			return frame, err
		}
		// A backlog of other traffic may have a reply behind it.
		if soon := time.Now().Add(time.Millisecond); deadline.Before(soon) {
			deadline = soon
		}
	}
	return nil, ErrSilent
}
