//go:build unix

package source

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

func TestReadDoesNotWaitForAPipeToOpen(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := unix.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path, 10); err == nil || !strings.HasSuffix(err.Error(), "nothing was written to this pipe") {
		t.Errorf("got %v", err)
	}
}

func TestReadWaitsForASlowWriter(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = reader.Close() }()
	time.AfterFunc(20*time.Millisecond, func() {
		_, _ = writer.WriteString("late")
		_ = writer.Close()
	})
	if file, err := Read(fmt.Sprintf("/dev/fd/%d", reader.Fd()), 10); err != nil || file.Text != "late" {
		t.Errorf("got %q, %v", file.Text, err)
	}
}

func TestReadStopsAnEndlessDevice(t *testing.T) {
	if _, err := Read("/dev/zero", 1<<20); err == nil || !strings.HasSuffix(err.Error(), "the limit is 1 MiB") {
		t.Errorf("got %v", err)
	}
}
