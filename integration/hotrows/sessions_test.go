package hotrows

import (
	"context"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// One session goes through a node's listener, and the other straight to the nodes.
func TestSessionsMeetAcrossNodes(t *testing.T) {
	cluster := harness.StartCluster(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	direct := harness.Open(t, "warpsql", "warpsql://"+cluster.Peer+"/postgres")
	wire, err := pgx.Connect(ctx, cluster.Nodes[2].URL("postgres"))
	if err != nil {
		t.Fatal(err)
	}
	defer wire.Close(ctx)
	if _, err := wire.Exec(ctx, "CREATE TABLE tally (n int); INSERT INTO tally VALUES (7); LISTEN news; SELECT pg_advisory_lock(1)"); err != nil {
		t.Fatal(err)
	}

	expectNumber(t, direct, "SELECT n FROM tally", 7)
	expectNumber(t, direct, "SELECT pg_try_advisory_xact_lock(1)::int", 0)
	expectNumber(t, direct, "SELECT pg_try_advisory_xact_lock(2)::int", 1)
	execute(t, direct, "NOTIFY news, 'hello'")
	if notification, err := wire.WaitForNotification(ctx); err != nil || notification.Payload != "hello" {
		t.Errorf("got %v, %v", notification, err)
	}
}
