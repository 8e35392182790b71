package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic"
)

const startPatience = 2 * time.Minute

// localCluster is `warpsql serve` processes on loopback, run from this very program.
type localCluster struct{ nodes []*localNode }

type localNode struct {
	sql, peer, http string
	arguments       []string

	process *os.Process
	exited  chan struct{}
	output  *bytes.Buffer // to be read once it has exited
}

func newLocalCluster(dir string, nodes int) (*localCluster, error) {
	const addressesEach = 3
	addresses, err := freeAddresses(nodes * addressesEach)
	if err != nil {
		return nil, err
	}
	c := &localCluster{}
	for own := range slices.Chunk(addresses, addressesEach) {
		node := &localNode{sql: own[0], peer: own[1], http: own[2]}
		node.arguments = []string{
			"serve", "--data", filepath.Join(dir, fmt.Sprint("node", len(c.nodes)+1)),
			"--listen", node.sql, "--peer", node.peer, "--http", node.http, "--log-level", "error",
		}
		if len(c.nodes) > 0 {
			node.arguments = append(node.arguments, "--join", c.nodes[0].peer)
		}
		c.nodes = append(c.nodes, node)
	}
	return c, nil
}

// freeAddresses holds them all until it has enough, so that they differ.
func freeAddresses(count int) (addresses []string, err error) {
	for range count {
		listener, listenErr := net.Listen("tcp", "127.0.0.1:0")
		if listenErr != nil {
			return nil, listenErr
		}
		defer func() { err = errors.Join(err, listener.Close()) }()
		addresses = append(addresses, listener.Addr().String())
	}
	return addresses, nil
}

func (c *localCluster) peers() (peers []string) {
	for _, node := range c.nodes {
		peers = append(peers, node.peer)
	}
	return peers
}

// startAll starts the nodes that are not running, each once the one before
// answers, so that they join under the ids 1, 2 and so on.
func (c *localCluster) startAll(ctx context.Context) error {
	for i, node := range c.nodes {
		if ctx.Err() != nil || node.running() {
			continue
		}
		err := node.start()
		if err == nil {
			err = node.await(ctx)
		}
		if err != nil {
			return fmt.Errorf("start node %d: %w", i+1, err)
		}
	}
	return ctx.Err()
}

func (c *localCluster) killAll() {
	for _, node := range c.nodes {
		if node.running() {
			node.kill()
		}
	}
}

func (n *localNode) start() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	command, exited := exec.Command(self, n.arguments...), make(chan struct{})
	n.output = &bytes.Buffer{}
	command.Stderr = n.output
	if err := command.Start(); err != nil {
		return err
	}
	n.process, n.exited = command.Process, exited
	go func() {
		_ = command.Wait() // its output has the cause
		close(exited)
	}()
	return nil
}

func (n *localNode) await(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, startPatience)
	defer cancel()
	for n.running() {
		if _, err := acyclic.Status(ctx, []string{n.peer}, acyclic.Options{}); err == nil {
			return nil
		}
		if err := pause(ctx, pollInterval); err != nil {
			return err
		}
	}
	return errors.New(n.output.String())
}

func (n *localNode) running() bool {
	select {
	case <-n.exited:
		return false
	default:
		return n.process != nil
	}
}

func (n *localNode) kill() {
	_ = n.process.Kill() // it may just have exited
	<-n.exited
}
