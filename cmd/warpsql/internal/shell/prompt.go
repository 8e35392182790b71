package shell

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/term"

	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
)

// Interact prompts for statements until \q or the end of input. Ctrl-C cancels
// the running statement, or drops the one being typed.
func (s *Shell) Interact(ctx context.Context, terminal *os.File) error {
	signal.Reset(os.Interrupt, syscall.SIGTERM) // An interrupt no longer ends the whole command.
	keys := &keyboard{input: terminal}
	editor := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{keys, s.Messages}, "")
	history := loadHistory(editor.History)
	read := func(prompt string) (string, error) { return readLine(editor, int(terminal.Fd()), prompt) }

	fmt.Fprintln(s.Messages, `Type \? for help.`)
	for {
		prompt := "warpsql> "
		if !s.pending.idle() {
			prompt = "      -> "
		}
		line, err := read(prompt)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if keys.interrupted {
			keys.interrupted = false
			s.pending.flush()
			continue
		}
		history.save(line, s.pending.text.String())
		running, stop := signal.NotifyContext(ctx, os.Interrupt)
		err = s.feed(running, line, func() (string, error) { return read("   copy> ") })
		if stop(); errors.Is(err, errQuit) {
			return nil
		} else if err != nil {
			fmt.Fprintln(s.Messages, "ERROR:", link.Explain(err))
		}
	}
}

// readLine holds the terminal in raw mode only while a line is edited.
func readLine(editor *term.Terminal, descriptor int, prompt string) (line string, err error) {
	state, err := term.MakeRaw(descriptor)
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, term.Restore(descriptor, state)) }()
	if width, height, err := term.GetSize(descriptor); err == nil && width > 0 {
		_ = editor.SetSize(width, height) // It fails only to redraw, as ReadLine then will.
	}
	editor.SetPrompt(prompt)
	line, err = editor.ReadLine()
	return line + "\n", err
}

// keyboard turns Ctrl-C, which the editor takes for the end of input, into the end of a line.
type keyboard struct {
	input       io.Reader
	interrupted bool
}

func (k *keyboard) Read(buffer []byte) (int, error) {
	const controlC = 3
	n, err := k.input.Read(buffer)
	if i := bytes.IndexByte(buffer[:n], controlC); i >= 0 {
		buffer[i], n, k.interrupted = '\r', i+1, true
	}
	return n, err
}

// history keeps typed lines between sessions. The shell works without it, so its errors are dropped.
type history struct {
	path  string
	lines []string
}

const historyLength = 100 // what the editor remembers

func loadHistory(editor term.History) *history {
	home, err := os.UserHomeDir()
	if err != nil {
		return &history{}
	}
	h := &history{path: filepath.Join(home, ".warpsql_history")}
	saved, _ := os.ReadFile(h.path)
	for line := range strings.Lines(string(saved)) {
		h.lines = append(h.lines, line)
		editor.Add(strings.TrimSuffix(line, "\n"))
	}
	return h
}

// save leaves out a line of a statement that mentions a password.
func (h *history) save(line, statementSoFar string) {
	if h.path == "" || strings.TrimSpace(line) == "" || strings.Contains(strings.ToLower(statementSoFar+line), "password") {
		return
	}
	h.lines = append(h.lines[max(len(h.lines)+1-historyLength, 0):], line)
	_ = os.WriteFile(h.path, []byte(strings.Join(h.lines, "")), 0o600)
}
