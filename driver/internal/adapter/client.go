package adapter

import (
	"context"
	"errors"
	"io"

	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// client is the program's end of a session.
type client struct {
	stream        any // the io.Reader or io.Writer that was given with a COPY
	wake          chan struct{}
	notifications []sqlfront.Notification // taken from the session, and not yet returned
}

func (*client) Notice(string, *sqlerr.Error)  {}
func (*client) SettingChanged(string, string) {}

// Idle is always so between calls: rows that the program leaves unread keep nothing busy.
func (*client) Idle() bool { return true }

func (c *client) Wake() {
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

// attach keeps an argument for the statement's COPY, if it is a stream.
func (c *client) attach(argument any) bool {
	switch argument.(type) {
	case io.Reader, io.Writer:
		c.stream = argument
	}
	return c.stream != nil
}

func (c *client) detach() { c.stream = nil }

func (c *client) CopyIn(bool, int) (io.Reader, error) {
	if source, ok := c.stream.(io.Reader); ok {
		return source, nil
	}
	return nil, sqlerr.New(sqlerr.InvalidParameterValue, "COPY FROM STDIN needs an io.Reader as the only argument of Exec")
}

func (c *client) CopyOut(bool, int) (io.WriteCloser, error) {
	if sink, ok := c.stream.(io.Writer); ok {
		return keptOpen{sink}, nil
	}
	return nil, sqlerr.New(sqlerr.InvalidParameterValue, "COPY TO STDOUT needs an io.Writer as the only argument of Exec")
}

// keptOpen leaves the closing of a writer to its owner.
type keptOpen struct{ io.Writer }

func (keptOpen) Close() error { return nil }

// NextNotification waits for a message to the connection that sql.Conn.Raw has given.
func NextNotification(ctx context.Context, raw any) (sqlfront.Notification, error) {
	c, ok := raw.(*connection)
	if !ok {
		return sqlfront.Notification{}, errors.New("warpsql: WaitForNotification needs a connection of this driver")
	}
	for {
		if len(c.client.notifications) == 0 {
			c.client.notifications = c.session.Notifications()
		}
		if waiting := c.client.notifications; len(waiting) > 0 {
			c.client.notifications = waiting[1:]
			return waiting[0], nil
		}
		if err := c.session.Err(); err != nil {
			return sqlfront.Notification{}, err
		}
		select {
		case <-c.client.wake:
		case <-ctx.Done():
			return sqlfront.Notification{}, ctx.Err()
		}
	}
}
