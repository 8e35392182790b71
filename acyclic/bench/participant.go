package bench

import (
	"context"
	"slices"
	"sync"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// participant stands in front of a head and serves the baselines. The node
// behind it only stores and replicates, one blind write at a time.
//
// A mini-transaction's locks are on objects, as in the paper, or on fields, like
// the product's conflicts. Reads share them, and writes, atomic or not, hold
// them alone. Nobody waits for one.
type participant struct {
	server       *server
	cluster      *cluster
	alwaysLocked kv.FieldSet
	// reader compares records with what a transaction saw.
	reader *liveClient
	work   sync.WaitGroup

	mutex sync.Mutex
	locks map[string][]lock
	// voted holds the shares that await a decision, by the key of their log record.
	voted map[string]*share
}

type lock struct {
	holder *share
	fields kv.FieldSet
	write  bool
}

func newParticipant(s *server, c *cluster, alwaysLocked kv.FieldSet) *participant {
	p := &participant{server: s, cluster: c, alwaysLocked: alwaysLocked, locks: make(map[string][]lock), voted: make(map[string]*share)}
	p.reader = newLiveClient(c.config, func(e wire.Envelope) {
		if e.To.Node == s.id {
			s.host.Step(e)
		}
	})
	return p
}

func (p *participant) start() (stop func()) {
	stopReader := p.reader.start()
	return func() {
		stopReader()
		p.work.Wait()
	}
}

func (p *participant) receive(e wire.Envelope, m *wire.Commit) {
	log := m.Hops[0].Writes[0]
	asked, s, err := decodeRequest(log.Write.Record)
	switch {
	case err != nil:
		p.cluster.fail(err)
	case asked == justWrite:
		p.store(e, m, s.hop.Writes)
	case asked == decideCommit || asked == decideAbort:
		p.decide(e, m, log.Key, asked)
	case !p.lock(s):
		p.answer(e, m, &wire.Failure{Cause: wire.Unavailable})
	default:
		p.work.Go(func() { p.vote(e, m, log, asked, s) }) // the comparison may wait for a sync
	}
}

func (p *participant) vote(e wire.Envelope, m *wire.Commit, log wire.KeyWrite, asked phase, s *share) {
	if failure := p.compare(s); failure != nil {
		p.unlock(s)
		p.answer(e, m, failure)
		return
	}
	if asked == onePhase {
		p.store(e, m, s.hop.Writes)
		p.unlock(s)
		return
	}
	p.mutex.Lock()
	p.voted[string(log.Key.Key)] = s
	p.mutex.Unlock()
	if len(s.hop.Writes) == 0 {
		p.store(e, m, nil)
	} else {
		p.store(e, m, []wire.KeyWrite{log})
	}
}

// decide releases the locks as soon as the node has the writes, before their sync.
func (p *participant) decide(e wire.Envelope, m *wire.Commit, logKey wire.Key, decision phase) {
	p.mutex.Lock()
	s := p.voted[string(logKey.Key)]
	delete(p.voted, string(logKey.Key))
	p.mutex.Unlock()
	var writes []wire.KeyWrite
	if decision == decideCommit {
		writes = s.hop.Writes
	}
	if len(s.hop.Writes) > 0 {
		writes = append(slices.Clip(writes), wire.KeyWrite{Key: logKey})
	}
	p.store(e, m, writes)
	p.unlock(s)
}

// store has the node apply writes in place of the request, and answer it once they are replicated.
func (p *participant) store(e wire.Envelope, m *wire.Commit, writes []wire.KeyWrite) {
	if len(writes) == 0 {
		p.answer(e, m, nil)
		return
	}
	rewritten := *m
	rewritten.Hops = []wire.Hop{{Set: e.Set, Writes: writes}}
	e.Body = &rewritten
	p.server.host.Step(e)
}

func (p *participant) answer(e wire.Envelope, m *wire.Commit, failure *wire.Failure) {
	outcome := &wire.Outcome{ID: m.ID, Verdict: wire.Committed, Failure: failure}
	if failure != nil {
		outcome.Verdict = wire.Aborted
	}
	p.server.forward(wire.Envelope{From: e.To, To: e.From, Config: e.Config, Set: e.Set, Body: outcome})
}

func (p *participant) compare(s *share) *wire.Failure {
	for i, read := range s.hop.Keys {
		current, err := readNewest(context.Background(), p.reader, read.Key.Key, read.Fields)
		if err != nil {
			return &wire.Failure{Cause: wire.Storage, Detail: err.Error()}
		}
		if current.Exists() != s.seen[i].Exists() {
			return &wire.Failure{Cause: wire.Conflict, Key: read.Key}
		}
		for field, value := range current.All() {
			if seen, _ := s.seen[i].Get(field); read.Fields.Has(field) && !kv.Equal(seen, value) {
				return &wire.Failure{Cause: wire.Conflict, Key: read.Key}
			}
		}
	}
	return nil
}

// wanted visits the locks that a share needs.
func (s *share) wanted(visit func(kv.Key, lock) bool) {
	for _, read := range s.hop.Keys {
		if !visit(read.Key.Key, lock{holder: s, fields: read.Fields | kv.Existence}) {
			return
		}
	}
	for _, write := range s.hop.Writes {
		if !visit(write.Key.Key, lock{holder: s, fields: write.Write.Fields(), write: true}) {
			return
		}
	}
}

// lock takes all of a share's locks, or none.
func (p *participant) lock(s *share) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for key, want := range s.wanted {
		for _, held := range p.locks[string(key)] {
			if held.fields.Overlaps(want.fields|p.alwaysLocked) && (held.write || want.write) {
				return false
			}
		}
	}
	for key, want := range s.wanted {
		p.locks[string(key)] = append(p.locks[string(key)], want)
	}
	return true
}

func (p *participant) unlock(s *share) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for key := range s.wanted {
		if left := slices.DeleteFunc(p.locks[string(key)], func(l lock) bool { return l.holder == s }); len(left) > 0 {
			p.locks[string(key)] = left
		} else {
			delete(p.locks, string(key))
		}
	}
}
