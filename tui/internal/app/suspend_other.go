//go:build !unix

package app

func mayHaveJobControl() bool { return false }

func stopUntilContinued() error { return errNoJobControl }
