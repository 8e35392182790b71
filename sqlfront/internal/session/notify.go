package session

import (
	"slices"
	"sync"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	maxChannelBytes  = 63
	maxPayloadBytes  = 7999
	maxNotifications = 100_000

	// maxInboxBytes bounds the notifications that wait for one session. Each
	// counts as its text and notificationOverhead.
	maxInboxBytes        = 64 << 20
	notificationOverhead = 48
)

// Notification is a message from NOTIFY.
type Notification struct {
	ProcessID        uint32
	Channel, Payload string
}

// listenAction is a LISTEN or an UNLISTEN that waits for its transaction to
// commit. The zero value is UNLISTEN *.
type listenAction struct {
	channel string
	listen  bool
}

// inbox holds the notifications that a session's client has not taken.
type inbox struct {
	mutex   sync.Mutex
	waiting []Notification
	bytes   int
}

// deliver ends a session that has fallen too far behind, rather than lose a
// message silently.
func (s *Session) deliver(notification Notification) {
	s.inbox.mutex.Lock()
	defer s.inbox.mutex.Unlock()
	s.inbox.bytes += len(notification.Channel) + len(notification.Payload) + notificationOverhead
	if s.inbox.bytes > maxInboxBytes {
		s.loseNotifications()
		return
	}
	s.inbox.waiting = append(s.inbox.waiting, notification)
	s.client.Wake()
}

func (s *Session) loseNotifications() {
	s.doom(sqlerr.New(sqlerr.ProgramLimitExceeded, "terminating connection because it has fallen too far behind its notifications"))
}

// Notifications takes those that have arrived, unless a transaction is open.
func (s *Session) Notifications() []Notification {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.txn.state != noTransaction {
		return nil
	}
	s.inbox.mutex.Lock()
	defer s.inbox.mutex.Unlock()
	waiting := s.inbox.waiting
	s.inbox.waiting, s.inbox.bytes = nil, 0
	return waiting
}

func (p *Portal) listen() error {
	action := listenAction{channel: p.parsed.Tree.GetUnlistenStmt().GetConditionname()}
	p.verb = "UNLISTEN"
	if statement := p.parsed.Tree.GetListenStmt(); statement != nil {
		p.verb, action = "LISTEN", listenAction{channel: statement.Conditionname, listen: true}
	}
	p.session.txn.listens = append(p.session.txn.listens, action)
	return nil
}

func (p *Portal) notify() error {
	statement := p.parsed.Tree.GetNotifyStmt()
	p.verb = "NOTIFY"
	return p.session.queueNotification(statement.Conditionname, statement.Payload)
}

func (s *Session) queueNotification(channel, payload string) error {
	switch {
	case channel == "":
		return sqlerr.New(sqlerr.InvalidParameterValue, "channel name cannot be empty")
	case len(channel) > maxChannelBytes:
		return sqlerr.New(sqlerr.InvalidParameterValue, "channel name too long")
	case len(payload) > maxPayloadBytes:
		return sqlerr.New(sqlerr.InvalidParameterValue, "payload string too long")
	case len(s.txn.notifications) >= maxNotifications:
		return tooMany("notifications in one transaction", maxNotifications)
	}
	s.txn.notifications = append(s.txn.notifications, Notification{s.processID, channel, payload})
	return nil
}

// commitWithNotifications is commit for a transaction that listens or notifies.
// Listening starts before the commit, so that no later notification is missed.
func (s *Session) commitWithNotifications() error {
	notifier := s.engine.notifier
	before := notifier.channelsOf(s)
	after := applyListens(before, s.txn.listens)
	if len(after) > maxNamed {
		return tooMany("channels to listen on", maxNamed)
	}
	if err := notifier.listen(s.ctx(), s, after); err != nil {
		return err
	}
	notifications := distinct(s.txn.notifications)
	if err := s.commitAndSend(notifications); err != nil {
		notifier.setChannels(s, before)
		return err
	}
	s.endTransaction(true)
	if len(notifications) > 0 {
		notifier.deliverNow(s.ctx())
	}
	return nil
}

func (s *Session) commitAndSend(notifications []Notification) error {
	if len(notifications) == 0 {
		return s.commitStore()
	}
	ctx, database := s.ctx(), s.database.ID
	if store := s.txn.store; store != nil && store.Stats().KeysWritten > 0 {
		if err := appendToLog(ctx, store, database, notifications); err != nil {
			return err
		}
		return s.commitStore()
	}
	// A transaction that has only read stays one, and so cannot conflict.
	if err := s.commitStore(); err != nil {
		return err
	}
	return s.engine.db.Update(ctx, func(txn *acyclic.Txn) error { return appendToLog(ctx, txn, database, notifications) })
}

// applyListens returns the channels that are left, in the order in which they were named.
func applyListens(channels []string, actions []listenAction) []string {
	if len(actions) == 0 {
		return channels
	}
	named, listening := slices.Clone(channels), map[string]bool{}
	for _, channel := range channels {
		listening[channel] = true
	}
	for _, action := range actions {
		if action.channel == "" {
			named = nil
		} else {
			named, listening[action.channel] = append(named, action.channel), action.listen
		}
	}
	return slices.DeleteFunc(distinct(named), func(channel string) bool { return !listening[channel] })
}

// distinct keeps the first of equal items, as PostgreSQL does with a transaction's notifications.
func distinct[T comparable](items []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool {
		repeated := seen[item]
		seen[item] = true
		return repeated
	})
}
