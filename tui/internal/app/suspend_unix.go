//go:build unix

package app

import (
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

// mayHaveJobControl is false in the process group that leads the session. A shell gives each job a group of its own.
func mayHaveJobControl() bool {
	session, sessionErr := unix.Getsid(0)
	group, groupErr := unix.Getpgid(0)
	return sessionErr != nil || groupErr != nil || session != group
}

// stopUntilContinued stops the job. The signal may be ignored or discarded, and only the lack of a SIGCONT tells of that.
func stopUntilContinued() error {
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, unix.SIGCONT)
	defer signal.Stop(continued)
	if err := unix.Kill(0, unix.SIGTSTP); err != nil {
		return err
	}
	for range 4 { // the time spent stopped uses up only one of these waits
		select {
		case <-continued:
			return nil
		case <-time.After(100 * time.Millisecond):
		}
	}
	return errNoJobControl
}
