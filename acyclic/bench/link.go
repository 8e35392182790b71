package bench

import (
	"sync"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// link is the receiving end of a process's connections, where messages are delayed.
type link struct {
	delay   time.Duration
	receive func(meta.NodeID, wire.Envelope)
	queue   chan delayed
	worker  sync.WaitGroup
}

type delayed struct {
	due      time.Time
	from     meta.NodeID
	envelope wire.Envelope
}

func newLink(delay time.Duration, receive func(meta.NodeID, wire.Envelope)) *link {
	const maxInFlight = 1 << 14
	l := &link{delay: delay, receive: receive, queue: make(chan delayed, maxInFlight)}
	l.worker.Go(func() {
		for m := range l.queue {
			time.Sleep(time.Until(m.due))
			l.receive(m.from, m.envelope)
		}
	})
	return l
}

func (l *link) close() {
	close(l.queue)
	l.worker.Wait()
}

func (l *link) arrive(from meta.NodeID, _ transport.Lane, payload []byte) error {
	envelope, err := wire.Decode(payload)
	switch {
	case err != nil:
		return err
	case l.delay == 0:
		l.receive(from, envelope)
	default:
		l.queue <- delayed{due: time.Now().Add(l.delay), from: from, envelope: envelope}
	}
	return nil
}
