package acyclic_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/meta"
)

func (s *server) recoverFrom(patience time.Duration, lost ...meta.NodeID) error {
	ctx, cancel := context.WithTimeout(s.t.Context(), patience)
	defer cancel()
	return acyclic.Recover(ctx, []string{s.clustering.Peer}, lost, s.options)
}

func TestSurvivorRecoversFromALostQuorum(t *testing.T) {
	t.Parallel()
	servers := startServers(t, 2)
	lost, survivor := servers[0], servers[1]
	if survivor.recoverFrom(time.Second, 1) == nil {
		t.Fatal("a running node was given up")
	}
	raiseTallies(t, lost.db)
	survivor.awaitSettled(2)
	lost.stop()
	if survivor.recoverFrom(time.Second, 2) == nil {
		t.Fatal("the survivor gave itself up")
	}
	for range 2 { // asking again is harmless
		if err := survivor.recoverFrom(2*time.Minute, 1); err != nil {
			t.Fatal(err)
		}
	}
	if got := raiseTallies(t, survivor.db); got != 2 {
		t.Fatalf("after the recovery the rows hold %d", got)
	}

	if err := <-lost.start().stopped; !errors.Is(err, acyclic.ErrDecommissioned) {
		t.Errorf("the lost node came back, and stopped with %v", err)
	}
	survivor.stop()
	survivor.start()
	replacement := newServer(t, survivor.clustering.Peer).start()
	replacement.awaitSettled(2)
	if got := raiseTallies(t, replacement.db); got != 3 {
		t.Errorf("on the replacement the rows hold %d", got)
	}
}

func TestWipedFounderStepsBackWhenItsClusterReturns(t *testing.T) {
	t.Parallel()
	servers := startServers(t, 3)
	for _, s := range servers {
		s.stop()
	}
	founder := servers[0]
	founder.dir = t.TempDir()
	founder.start()
	servers[1].start()
	servers[2].start()
	const advice = "move that directory away"
	if err := <-founder.stopped; !strings.Contains(err.Error(), advice) {
		t.Fatalf("the second cluster stopped with %v", err)
	}
	founder.stop()

	// On a starved machine the pause may end before a member has dialled.
	err := founder.tryStart()
	if err == nil {
		err = <-founder.stopped
	}
	if founder.stop(); !strings.Contains(err.Error(), advice) {
		t.Fatalf("its restart ended with %v", err)
	}

	founder.dir, founder.clustering.Join = t.TempDir(), []string{servers[1].clustering.Peer}
	if got := raiseTallies(t, founder.start().db); got != 1 {
		t.Errorf("back in its cluster, the rows hold %d", got)
	}
}
