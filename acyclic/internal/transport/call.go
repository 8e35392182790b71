package transport

import (
	"context"
	"fmt"
	"net"
	"time"
)

const (
	callTimeout      = 10 * time.Second
	maxRequestBytes  = 1 << 20
	maxResponseBytes = 64 << 20
)

// Call sends one request to the node at address and returns its response.
// Both travel as JSON.
func Call[Request, Response any](ctx context.Context, address string, secret *Secret, request Request) (response Response, err error) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	conn, _, err := connect(ctx, address, secret, hello{})
	if err != nil {
		return response, err
	}
	defer discard(conn)
	defer context.AfterFunc(ctx, func() { discard(conn) })()

	if err = writeJSON(conn, nil, request); err == nil {
		response, err = readJSON[Response](conn, maxResponseBytes)
	}
	if err != nil {
		return response, fmt.Errorf("request to %s: %w", address, err)
	}
	return response, nil
}

// Answer serves the other end of a [Call].
func Answer[Request, Response any](conn net.Conn, respond func(Request) Response) error {
	if err := conn.SetDeadline(time.Now().Add(callTimeout)); err != nil {
		return err
	}
	request, err := readJSON[Request](conn, maxRequestBytes)
	if err != nil {
		return err
	}
	return writeJSON(conn, nil, respond(request))
}
