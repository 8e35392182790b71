// Package monitor serves a node's health, its metrics and a read-only page over HTTP.
package monitor

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

const (
	requestTimeout = 10 * time.Second
	healthTimeout  = 2 * time.Second
	maxHeaderBytes = 16 << 10
)

// Engine is what the monitor needs of the SQL layer.
type Engine interface {
	// CheckPassword applies the rule for logging in to SQL.
	CheckPassword(ctx context.Context, user, password string, loopback bool) (superuser bool, err error)
	// SchemaName names the table or index that a schema stores, or returns "".
	SchemaName(ctx context.Context, schema kv.SchemaID) string
}

// Server is a running monitor.
type Server struct {
	db         *acyclic.DB
	engine     Engine
	http       *http.Server
	throughput throughput
	admissions admissions
	cancel     context.CancelFunc
	workers    sync.WaitGroup
}

// Serve takes over the listener until Close.
func Serve(listener net.Listener, db *acyclic.DB, engine Engine, logger *slog.Logger) *Server {
	ctx, cancel := context.WithCancel(context.Background())
	s := &Server{db: db, engine: engine, cancel: cancel}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /health", s.health)
	routes.Handle("GET /metrics", s.guard(s.metrics()))
	routes.Handle("GET /{$}", s.guard(http.HandlerFunc(s.page)))
	routes.Handle("GET /page/", http.FileServerFS(assets))
	s.http = &http.Server{
		Handler:        hardened(routes),
		BaseContext:    func(net.Listener) context.Context { return ctx },
		ReadTimeout:    requestTimeout,
		WriteTimeout:   requestTimeout,
		MaxHeaderBytes: maxHeaderBytes,
		ErrorLog:       slog.NewLogLogger(logger.Handler(), slog.LevelDebug),
	}
	s.workers.Go(func() { s.throughput.sample(ctx, db) })
	s.workers.Go(func() {
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			logger.Error("the HTTP server has stopped", "error", err)
		}
	})
	return s
}

// Close ends the requests in progress.
func (s *Server) Close() error {
	s.cancel()
	err := s.http.Close()
	s.workers.Wait()
	return err
}

func hardened(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

// health is open to all, and so tells nothing but whether every replica set
// can be reached through this node.
func (s *Server) health(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), healthTimeout)
	defer cancel()
	// The first read of a read-only transaction asks the head of every set.
	err := s.db.View(func(txn *acyclic.Txn) error {
		_, err := txn.Get(ctx, 1, kv.Key{0}, acyclic.ReadOptions{Fields: kv.Existence})
		return err
	})
	if err != nil {
		http.Error(w, "unavailable", http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}
