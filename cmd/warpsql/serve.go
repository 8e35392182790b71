package main

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/units"
	"github.com/warpsql/warpsql/pgwire"
	"github.com/warpsql/warpsql/sqlfront"
)

type serveCommand struct {
	data, listen, http string
	tlsCert, tlsKey    string
	passwordFile       string
	engine             sqlfront.Options
	server             pgwire.Options
	firstPassword      string
	cluster            acyclic.ClusterOptions
	cacheSize          units.Bytes
	secretFile         string
	logLevel           string
	logger             *slog.Logger
}

func newServeCommand() *cobra.Command {
	var s serveCommand
	command := &cobra.Command{
		Use:   "serve --data DIR",
		Short: "Serve a database to PostgreSQL clients, alone or as a node of a cluster",
		Example: `  warpsql serve --data ./data
  warpsql serve --data ./n1 --listen 127.0.0.1:5433 --peer 127.0.0.1:7433
  warpsql serve --data ./n2 --listen 127.0.0.1:5434 --peer 127.0.0.1:7434 --join 127.0.0.1:7433`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := s.configure(command); err != nil {
				return err
			}
			return s.run(command.Context(), command.OutOrStdout())
		},
	}
	flags := command.Flags()
	flags.StringVar(&s.data, "data", "", "the data `directory`, created if need be")
	flags.StringVar(&s.listen, "listen", "127.0.0.1:5433", "the `address` for PostgreSQL clients")
	flags.StringVar(&s.cluster.Peer, "peer", "", "the `address` for other nodes; without --join, a new node founds a cluster")
	flags.StringSliceVar(&s.cluster.Join, "join", nil, "peer `addresses` of the cluster to join, separated by commas")
	flags.IntVar(&s.cluster.Replicas, "replicas", 0, "the copies of each row, fixed when the cluster is founded (default 2)")
	flags.StringVar(&s.cluster.Advertise, "advertise", "", "the `address` at which other nodes reach --peer, if it is behind a proxy or names no host")
	flags.Var((*units.Bytes)(&s.cluster.PartitionBytes), "partition-size", "the size past which a partition always splits (default 64MiB)")
	flags.Var(&s.cacheSize, "cache-size", "the memory for stored data (default 768MiB, or less on a small machine)")
	flags.StringVar(&s.logLevel, "log-level", "info", "the lowest `level` to log: debug, info, warn or error")
	flags.StringVar(&s.http, "http", "", "the `address` for health, metrics and a read-only page")
	flags.StringVar(&s.tlsCert, "tls-cert", "", "a PEM `file` with the certificate for SQL clients and --http")
	flags.StringVar(&s.tlsKey, "tls-key", "", "a PEM `file` with that certificate's private key")
	flags.StringVar(&s.passwordFile, "password-file", "", "a `file` whose first line becomes the password of postgres, if it has none")
	flags.IntVar(&s.server.MaxConnections, "max-connections", 0, "the most SQL sessions at once (default 4096)")
	flags.DurationVar(&s.engine.SlowStatement, "slow-statement", time.Second, "log statements that take this long; 0 logs none")
	addSecretFlag(command, &s.secretFile)
	return command
}

func (s *serveCommand) configure(command *cobra.Command) error {
	if s.data == "" {
		return errors.New("--data must name the data directory")
	}
	for _, flag := range []string{"join", "replicas", "advertise", "partition-size", "secret-file"} {
		if command.Flags().Changed(flag) && s.cluster.Peer == "" {
			return fmt.Errorf("--%s is for a node of a cluster, and needs --peer", flag)
		}
	}
	if command.Flags().Changed("replicas") && s.cluster.Replicas < 1 {
		return fmt.Errorf("--replicas must be at least 1, not %d", s.cluster.Replicas)
	}
	if command.Flags().Changed("max-connections") && s.server.MaxConnections < 1 {
		return fmt.Errorf("--max-connections must be at least 1, not %d", s.server.MaxConnections)
	}
	var level slog.Level
	if level.UnmarshalText([]byte(s.logLevel)) != nil {
		return fmt.Errorf("--log-level must be debug, info, warn or error, not %q", s.logLevel)
	}
	s.logger = slog.New(slog.NewTextHandler(command.ErrOrStderr(), &slog.HandlerOptions{Level: level}))
	s.engine.Logger, s.engine.TempDir, s.server.Logger = s.logger, s.data, s.logger
	return cmp.Or(s.loadCertificate(), s.loadFirstPassword())
}

func (s *serveCommand) loadCertificate() error {
	if s.tlsCert == "" && s.tlsKey == "" {
		return nil
	}
	if s.tlsCert == "" || s.tlsKey == "" {
		return errors.New("--tls-cert and --tls-key go together")
	}
	certificate, err := tls.LoadX509KeyPair(s.tlsCert, s.tlsKey)
	if err != nil {
		return fmt.Errorf("load --tls-cert and --tls-key: %w", err)
	}
	s.server.TLS = &tls.Config{Certificates: []tls.Certificate{certificate}}
	return nil
}

func (s *serveCommand) loadFirstPassword() error {
	if s.passwordFile == "" {
		return nil
	}
	if s.cluster.Peer != "" && s.secretFile == "" {
		return fmt.Errorf("--password-file: %w", acyclic.ErrNoSecret)
	}
	content, err := os.ReadFile(s.passwordFile)
	if err != nil {
		return fmt.Errorf("--password-file: %w", err)
	}
	line, _, _ := strings.Cut(strings.TrimPrefix(string(content), "\uFEFF"), "\n")
	if s.firstPassword = strings.TrimSuffix(line, "\r"); s.firstPassword == "" {
		return fmt.Errorf("--password-file: the first line of %s is empty", s.passwordFile)
	}
	return nil
}
