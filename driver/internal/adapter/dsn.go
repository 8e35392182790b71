package adapter

import (
	"errors"
	"fmt"
	"maps"
	"net"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/warpsql/warpsql/sqlfront"
)

const (
	memoryName    = ":memory:"
	clusterScheme = "warpsql"
)

// dsnSettings are the session settings that a data source name may give.
var dsnSettings = []string{
	"application_name", "default_transaction_read_only", "idle_in_transaction_session_timeout",
	"lock_timeout", "search_path", "statement_timeout", "timezone", "work_mem",
}

// keywordString is what was meant for another driver, and must not name a new directory.
var keywordString = regexp.MustCompile(`(?i)^\s*(host|hostaddr|port|dbname|database|user|password|sslmode)\s*=`)

// source is a parsed data source name. With neither directory nor nodes, it is
// in memory.
type source struct {
	directory              string
	nodes                  []string
	secretFile             string
	listen                 string
	tlsCertificate, tlsKey string
	session                sqlfront.SessionOptions
}

func parseDSN(dsn string) (s source, err error) {
	location, query, _ := strings.Cut(dsn, "?")
	scheme, rest, isURL := strings.Cut(location, "://")
	switch {
	case location == "":
		return s, errors.New(`the data source name is empty: give a directory, ":memory:" or warpsql://host:port`)
	case keywordString.MatchString(dsn):
		// It is not repeated, as it may hold a password.
		return s, errors.New(`the data source name is in libpq's form: give a directory, ":memory:" or warpsql://host:port, ` +
			`or reach a server through a PostgreSQL driver`)
	case isURL && scheme != clusterScheme:
		return s, fmt.Errorf("unknown scheme %q in the data source name: a cluster is warpsql://host:port", scheme)
	case isURL:
		if err := s.parseCluster(rest); err != nil {
			return s, err
		}
	case location != memoryName:
		// The program may change its working directory later.
		if s.directory, err = filepath.Abs(location); err != nil {
			return s, err
		}
	}
	err = s.parseOptions(query)
	return s, err
}

// parseCluster reads "[user@]host:port[,host:port…][/database]".
func (s *source) parseCluster(text string) (err error) {
	if at := strings.LastIndexByte(text, '@'); at >= 0 {
		if strings.Contains(text[:at], ":") {
			return errors.New("a password in the data source name is not supported")
		}
		if s.session.User, err = url.PathUnescape(text[:at]); err != nil {
			return fmt.Errorf("invalid user in the data source name: %w", err)
		}
		text = text[at+1:]
	}
	nodes, database, _ := strings.Cut(text, "/")
	if s.session.Database, err = url.PathUnescape(database); err != nil {
		return fmt.Errorf("invalid database in the data source name: %w", err)
	}
	s.nodes = strings.Split(nodes, ",")
	for _, node := range s.nodes {
		if host, port, err := net.SplitHostPort(node); err != nil || host == "" || port == "" {
			return fmt.Errorf("invalid node %q in the data source name: want host:port", node)
		}
	}
	return nil
}

func (s *source) parseOptions(query string) error {
	options, err := url.ParseQuery(query)
	if err != nil {
		return fmt.Errorf("invalid options in the data source name: %w", err)
	}
	s.session.Settings = map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(options)) {
		value := options.Get(name)
		switch key := strings.ToLower(name); {
		case len(options[name]) > 1:
			return fmt.Errorf("option %q is given twice in the data source name", name)
		case key == "listen" && value == "":
			return errors.New(`option "listen" needs an address, such as 127.0.0.1:5433`)
		case key == "listen":
			s.listen = value
		case key == "secret_file" && s.nodes == nil:
			return errors.New(`option "secret_file" is for a cluster, not an embedded database`)
		case key == "secret_file":
			s.secretFile = value
		case key == "tls_cert":
			s.tlsCertificate = value
		case key == "tls_key":
			s.tlsKey = value
		case key == "database":
			s.session.Database = value
		case key == "user":
			s.session.User = value
		case slices.Contains(dsnSettings, key):
			s.session.Settings[key] = value
		default:
			return fmt.Errorf("unknown option %q in the data source name: the options are listen, tls_cert, tls_key, database, user, secret_file, %s",
				name, strings.Join(dsnSettings, ", "))
		}
	}
	if (s.tlsCertificate == "") != (s.tlsKey == "") || s.tlsKey != "" && s.listen == "" {
		return errors.New(`options "tls_cert" and "tls_key" go together, and with "listen"`)
	}
	return nil
}
