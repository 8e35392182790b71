package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progressBar never fails: one that cannot be drawn must not stop the work that it shows.
type progressBar struct{ bar *progressbar.ProgressBar }

// unknownTotal draws a spinner.
const unknownTotal = -1

func newProgressBar(out io.Writer, description string, total int64) progressBar {
	return progressBar{progressbar.NewOptions64(total, progressbar.OptionSetWriter(out), progressbar.OptionSetDescription(description),
		progressbar.OptionThrottle(time.Second/4), progressbar.OptionShowBytes(total == unknownTotal), progressbar.OptionSetSpinnerChangeInterval(0))}
}

// twoPasses is the total of a bar that is written each byte of a file twice: once to check it, and once to load it.
func twoPasses(file *os.File) (int64, error) {
	info, err := file.Stat()
	if err != nil {
		return 0, err
	}
	return max(2*info.Size(), 1), nil
}

// Write advances the bar by the bytes written.
func (p progressBar) Write(data []byte) (int, error) {
	_ = p.bar.Add(len(data))
	return len(data), nil
}

func (p progressBar) set(done int64) { _ = p.bar.Set64(done) }

func (p progressBar) clear() { _ = p.bar.Clear() }

// ifTerminal keeps a bar out of the log of a command that runs unattended.
func ifTerminal(out io.Writer) io.Writer {
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return out
	}
	return io.Discard
}
