//go:build unix

package cli

import (
	"errors"
	"os"
	"os/signal"
	"syscall"
)

// catchClosedPipes makes a write to a closed pipe an error, not a signal.
func catchClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
