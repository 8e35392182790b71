package session

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

// Notifications travel through a log in the store, which makes them atomic with
// their transaction and gives every node the same order. Each commit adds an
// entry, (number) → (number, database, process id, channels and payloads), and
// key (0) holds the last number.
const (
	// logEntries is how many entries are kept.
	logEntries = 16384

	// pollInterval is how often a process with listeners looks for the entries of others.
	pollInterval = 25 * time.Millisecond
)

func logKey(number int64) kv.Key { return kv.Key(nil).AppendInt(number, kv.Order{}) }

func lastNumber(head kv.Record) int64 {
	value, _ := head.Get(0)
	return value.Int()
}

// appendToLog reserves the log's head, so notifying transactions commit in turn.
func appendToLog(ctx context.Context, txn *acyclic.Txn, database catalog.ID, notifications []Notification) error {
	head, err := txn.Reserve(ctx, notificationSchema, []kv.Key{logKey(0)}, acyclic.ReserveOptions{})
	if err != nil {
		return err
	}
	number := lastNumber(head[0].Record) + 1
	texts := make([]kv.Value, 0, 2*len(notifications))
	for _, n := range notifications {
		texts = append(texts, kv.String(n.Channel), kv.String(n.Payload))
	}
	entry := kv.NewRecord(kv.Int(number), kv.Int(int64(database)), kv.Int(int64(notifications[0].ProcessID)), kv.List(texts...))
	if err := txn.Put(notificationSchema, logKey(number), entry); err != nil {
		return err
	}
	if number > logEntries {
		if err := txn.Delete(notificationSchema, logKey(number-logEntries)); err != nil {
			return err
		}
	}
	return txn.Put(notificationSchema, logKey(0), kv.NewRecord(kv.Int(number)))
}

// notifier follows the log while any session of its engine listens.
type notifier struct {
	db     *acyclic.DB
	logger *slog.Logger

	// turn is held while the log is read; a channel, so that a wait for it can end.
	turn      chan struct{}
	delivered int64 // the number of the last entry read

	mutex       sync.Mutex
	listeners   map[*Session][]string // with their channels, of which each has one or more
	stopPolling context.CancelFunc    // nil without listeners
	polling     sync.WaitGroup
}

func newNotifier(db *acyclic.DB, logger *slog.Logger) *notifier {
	return &notifier{db: db, logger: logger, turn: make(chan struct{}, 1), listeners: map[*Session][]string{}}
}

func (n *notifier) channelsOf(s *Session) []string {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	return n.listeners[s]
}

func (n *notifier) hasListeners() bool {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	return len(n.listeners) > 0
}

// listen changes a session's channels as of the log's present end.
func (n *notifier) listen(ctx context.Context, s *Session, channels []string) error {
	if slices.Equal(channels, n.channelsOf(s)) {
		return nil
	}
	return n.catchUp(ctx, func() { n.setChannels(s, channels) })
}

func (n *notifier) unlistenAll(s *Session) { n.setChannels(s, nil) }

func (n *notifier) setChannels(s *Session, channels []string) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.listeners[s] = channels; len(channels) == 0 {
		delete(n.listeners, s)
	}
	switch {
	case len(n.listeners) > 0 && n.stopPolling == nil:
		var ctx context.Context
		ctx, n.stopPolling = context.WithCancel(context.Background())
		n.polling.Go(func() {
			for sleep(ctx, pollInterval) == nil {
				n.deliverNow(ctx)
			}
		})
	case len(n.listeners) == 0 && n.stopPolling != nil:
		n.stopPolling()
		n.stopPolling = nil
	}
}

// wait returns once polling has stopped, as it does when the last listener leaves.
func (n *notifier) wait() { n.polling.Wait() }

// deliverNow delivers what the log holds. After a failure the next poll does.
func (n *notifier) deliverNow(ctx context.Context) {
	if !n.hasListeners() {
		return
	}
	if err := n.catchUp(ctx, func() {}); err != nil && ctx.Err() == nil {
		n.logger.Debug("cannot read notifications", "error", err)
	}
}

// catchUp delivers the log up to its end, and calls then before more is delivered.
func (n *notifier) catchUp(ctx context.Context, then func()) error {
	select {
	case n.turn <- struct{}{}:
		defer func() { <-n.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if err := n.db.View(func(txn *acyclic.Txn) error { return n.read(ctx, txn) }); err != nil {
		return err
	}
	then()
	return nil
}

func (n *notifier) read(ctx context.Context, txn *acyclic.Txn) error {
	head, err := txn.Get(ctx, notificationSchema, logKey(0), acyclic.ReadOptions{})
	if err != nil {
		return err
	}
	if last := lastNumber(head); last == n.delivered || !n.hasListeners() {
		n.delivered = last
		return nil
	}
	entries := txn.Scan(notificationSchema, kv.Span{Start: logKey(n.delivered + 1)}, acyclic.ScanOptions{})
	for entries.Next(ctx) {
		n.deliver(entries.Record())
	}
	return entries.Err()
}

func (n *notifier) deliver(entry kv.Record) {
	number := lastNumber(entry)
	database, _ := entry.Get(1)
	sender, _ := entry.Get(2)
	list, _ := entry.Get(3)
	texts := slices.Collect(list.Elements())
	missed := number != n.delivered+1
	n.delivered = number

	n.mutex.Lock()
	defer n.mutex.Unlock()
	for s, channels := range n.listeners {
		if missed {
			s.loseNotifications()
		}
		if s.database.ID != catalog.ID(database.Int()) {
			continue
		}
		for pair := range slices.Chunk(texts, 2) {
			if channel := pair[0].Text(); slices.Contains(channels, channel) {
				s.deliver(Notification{ProcessID: uint32(sender.Int()), Channel: channel, Payload: pair[1].Text()})
			}
		}
	}
}
