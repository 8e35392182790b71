package harness

import (
	"errors"
	"os"
	"os/exec"
	"testing"
	"time"
)

// Process is a program that a test may pause, kill or wait for.
type Process struct {
	command *exec.Cmd
	exited  chan struct{}
	err     error
}

// Spawn starts a command, and kills it if it still runs when the test ends.
func Spawn(t testing.TB, command *exec.Cmd) *Process {
	t.Helper()
	dieWithParent(command)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	p := &Process{command: command, exited: make(chan struct{})}
	go func() {
		p.err = command.Wait()
		close(p.exited)
	}()
	t.Cleanup(p.Kill)
	return p
}

// Signal fails the test if the process has already exited.
func (p *Process) Signal(t testing.TB, signal os.Signal) {
	t.Helper()
	if err := p.command.Process.Signal(signal); err != nil {
		t.Fatalf("send %v: %v", signal, err)
	}
}

// Kill is kill -9. It returns once the process is gone.
func (p *Process) Kill() {
	_ = p.command.Process.Kill() // It may have exited already.
	<-p.exited
}

// Stop interrupts the process, and fails the test unless it exits with status 0.
func (p *Process) Stop(t testing.TB) {
	t.Helper()
	_ = p.command.Process.Signal(os.Interrupt) // Wait reports a process that had already died.
	if err := p.Wait(); err != nil {
		t.Errorf("%s did not stop cleanly: %v", p.command.Path, err)
	}
}

// ID returns the operating system's number for the process.
func (p *Process) ID() int { return p.command.Process.Pid }

// Exited reports whether the process has ended.
func (p *Process) Exited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// Wait returns nil once the process has exited with status 0.
func (p *Process) Wait() error {
	select {
	case <-p.exited:
		return p.err
	case <-time.After(patience):
		return errors.New("the process did not exit")
	}
}
