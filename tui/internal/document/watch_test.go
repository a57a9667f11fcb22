//go:build unix

package document

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// disk is a working folder of a test's own, and a watcher of a document in it.
type disk struct {
	*testing.T
	watcher *Watcher
}

func (d *disk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *disk) write(path, text string) {
	d.Helper()
	d.must(os.MkdirAll(filepath.Dir(path), 0o700))
	d.must(os.WriteFile(path, []byte(text), 0o600))
}

// replace saves by renaming, as most editors and sed -i do.
func (d *disk) replace(path, text string) {
	d.Helper()
	d.write(path+"~", text)
	d.must(os.Rename(path+"~", path))
}

func (d *disk) open(path string, settings ...string) {
	d.Helper()
	opened, err := OpenWith(path, Options{Settings: settings})
	d.must(err)
	d.watcher = opened.Watch()
}

// expect requires the next version to have some gates or a value, or else to fail with some words.
func (d *disk) expect(want string) {
	d.Helper()
	ctx, cancel := context.WithTimeout(d.Context(), 20*time.Second)
	defer cancel()
	var got string
	switch next, err := d.watcher.Next(ctx); {
	case err != nil:
		got = err.Error()
	case next.QASM != nil:
		got = fmt.Sprintf("%d gates", next.QASM.Circuit.Gates())
	default:
		got = fmt.Sprintf("value %.6g.", next.Value)
	}
	if !strings.Contains(got, want) {
		d.Fatalf("got %q, want %q", got, want)
	}
}

func (d *disk) expectNothing() {
	d.Helper()
	ctx, cancel := context.WithTimeout(d.Context(), retryEvery+3*pollEvery)
	defer cancel()
	if next, err := d.watcher.Next(ctx); !errors.Is(err, context.DeadlineExceeded) {
		d.Fatalf("with no save, got %v and %v", next, err)
	}
}

const preamble = "OPENQASM 2.0;\nqreg q[1];\n"

func gates(count int) string       { return strings.Repeat("h q[0];\n", count) }
func program(count int) string     { return preamble + gates(count) }
func including(path string) string { return fmt.Sprintf("%sinclude %q;\n", preamble, path) }

func table(reward int) string {
	return fmt.Sprintf("state,action,next,p,reward\ns,a,s,0.5,%d\ns,a,s,0.5,0\n", 2*reward)
}

func naming(key, path string) string { return fmt.Sprintf("[mdp]\nhorizon = 1\n%s = %q\n", key, path) }

func play(t *testing.T, stories map[string]func(d *disk)) {
	for name, story := range stories {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			story(&disk{T: t})
		})
	}
}

func TestEveryWayOfSavingIsNoticed(t *testing.T) {
	stories := map[string]func(d *disk){
		"in place and by rename": func(d *disk) {
			d.write("d/a.qasm", program(2))
			d.expect("2 gates")
			d.replace("d/a.qasm", program(3))
			d.expect("3 gates")
			d.expectNothing()
		},
		"twice in quick succession": func(d *disk) {
			d.replace("d/a.qasm", program(2))
			d.replace("d/a.qasm", program(3))
			d.expect("3 gates")
		},
		"with the same size and time": func(d *disk) {
			info, err := os.Stat("d/a.qasm")
			d.must(err)
			d.write("d/a.qasm", preamble+"oops q;\n")
			d.must(os.Chtimes("d/a.qasm", info.ModTime(), info.ModTime()))
			d.expect("oops")
		},
		"deleted and back": func(d *disk) {
			d.must(os.Remove("d/a.qasm"))
			d.expect("the file is gone")
			d.expectNothing()
			d.write("d/a.qasm", program(2))
			d.expect("2 gates")
		},
		"a pipe in its place": func(d *disk) {
			d.must(os.Remove("d/a.qasm"))
			d.must(syscall.Mkfifo("d/a.qasm", 0o600))
			d.expect("no longer an ordinary file")
		},
		"folder replaced": func(d *disk) {
			d.must(os.Rename("d", "old"))
			d.write("d/a.qasm", program(2))
			d.expect("2 gates")
			d.write("d/a.qasm", program(3))
			d.expect("3 gates")
		},
		"working folder replaced": func(d *disk) {
			folder, err := filepath.Abs("d")
			d.must(err)
			d.Chdir(folder)
			d.open("a.qasm")
			d.must(os.Rename(folder, folder+".old"))
			d.write(folder+"/a.qasm", program(2))
			d.expect("2 gates")
			d.write(folder+"/a.qasm", program(3))
			d.expect("3 gates")
			d.expectNothing()
		},
		"symlink repointed, then replaced": func(d *disk) {
			d.write("b.qasm", program(2))
			d.must(os.Symlink("d/a.qasm", "link.qasm"))
			d.open("link.qasm")
			d.must(os.Remove("link.qasm"))
			d.must(os.Symlink("b.qasm", "link.qasm"))
			d.expect("2 gates")
			d.write("b.qasm", program(3))
			d.expect("3 gates")
			d.replace("link.qasm", program(4))
			d.expect("4 gates")
		},
	}
	for name, story := range stories {
		stories[name] = func(d *disk) {
			d.write("d/a.qasm", program(1))
			d.open("d/a.qasm")
			story(d)
		}
	}
	play(t, stories)
}

func TestIncludesAreWatched(t *testing.T) {
	play(t, map[string]func(d *disk){
		"by another spelling of the folder": func(d *disk) {
			path, err := filepath.Abs("d/i.inc")
			d.must(err)
			d.write(path, gates(1))
			d.write("d/a.qasm", including(path))
			d.open("d/a.qasm")
			d.write(path, gates(2))
			d.expect("2 gates")
		},
		"missing at first, and then with an error": func(d *disk) {
			d.write("a.qasm", program(1))
			d.open("a.qasm")
			d.write("a.qasm", including("new/i.inc"))
			d.expect("there is no file")
			d.write("new/i.inc", "oops q;")
			d.expect("i.inc:1")
			d.write("new/i.inc", gates(2))
			d.expect("2 gates")
			d.write("new/i.inc", gates(3))
			d.expect("3 gates")
		},
	})
}

func TestTablesAreWatched(t *testing.T) {
	play(t, map[string]func(d *disk){
		"named by a scenario": func(d *disk) {
			d.write("t.csv", table(1))
			d.write("s.toml", naming("table", "t.csv"))
			d.open("s.toml")
			d.replace("t.csv", table(2))
			d.expect("value 2.")
			d.write("s.toml", naming("table", "later.csv"))
			d.expect("no such file")
			d.write("later.csv", table(3))
			d.expect("value 3.")
		},
		"bare, with its settings": func(d *disk) {
			d.write("t.csv", table(1))
			d.open("./t.csv", "mdp.horizon=3")
			d.write("t.csv", table(2))
			d.expect("value 6.")
			d.expectNothing()
		},
		"arrays": func(d *disk) {
			d.write("m.npz", arrays(d, 1))
			d.write("s.toml", naming("arrays", "m.npz"))
			d.open("s.toml")
			d.write("m.npz", "PK")
			d.expect("m.npz")
			d.write("m.npz", arrays(d, 2))
			d.expect("value 2.")
		},
		"a lost file does not become the built-in of its name": func(d *disk) {
			d.write("t.csv", table(1))
			d.write("robot", naming("table", "t.csv"))
			d.open("robot")
			d.must(os.Remove("robot"))
			d.expect("the file is gone")
		},
	})
}

// arrays returns an .npz file of one state, with one action and its reward.
func arrays(d *disk, reward float64) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	add := func(name, shape string, value float64) {
		entry, err := archive.Create(name)
		d.must(err)
		header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': %s}\n", shape)
		_, err = fmt.Fprintf(entry, "\x93NUMPY\x01\x00%c\x00%s", len(header), header)
		d.must(err)
		d.must(binary.Write(entry, binary.LittleEndian, value))
	}
	add("P.npy", "(1, 1, 1)", 1)
	add("R.npy", "(1, 1)", reward)
	d.must(archive.Close())
	return file.String()
}
