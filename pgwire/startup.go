package pgwire

import (
	"crypto/rand"
	"crypto/tls"
	"encoding/binary"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	loginTimeout = time.Minute

	// These stand where a start-up message has its protocol version.
	cancelRequestCode = 80877102
	tlsRequestCode    = 80877103
	gssRequestCode    = 80877104

	protocolMajor         = 3
	protocolOptionPrefix  = "_pq_."
	maxEncryptionRequests = 2 // one for GSS and one for TLS
)

// start holds the opening conversation, up to the first ReadyForQuery.
func (c *connection) start() error {
	timer := time.AfterFunc(loginTimeout, func() { _ = c.socket.Close() })
	defer timer.Stop()

	for range maxEncryptionRequests + 1 {
		body, err := c.in.startupMessage()
		if err != nil {
			return err
		}
		if len(body) < 4 {
			return sqlerr.New(sqlerr.ProtocolViolation, "invalid length of startup packet")
		}
		switch version := binary.BigEndian.Uint32(body); version {
		case tlsRequestCode, gssRequestCode:
			if err := c.answerEncryptionRequest(version); err != nil {
				return err
			}
		case cancelRequestCode:
			var request pgproto3.CancelRequest
			if request.Decode(body) == nil {
				c.server.cancel(request.ProcessID, request.SecretKey)
			}
			return io.EOF
		default:
			parameters, err := c.negotiate(version, body)
			if err != nil {
				return err
			}
			return c.login(parameters)
		}
	}
	return sqlerr.New(sqlerr.ProtocolViolation, "too many encryption requests")
}

func (c *connection) answerEncryptionRequest(code uint32) error {
	// What came before the answer could have been put there by anyone on the path.
	if c.in.stream.Buffered() > 0 || c.encrypted() {
		return sqlerr.New(sqlerr.ProtocolViolation, "received unexpected data with an encryption request")
	}
	if code != tlsRequestCode || c.server.options.TLS == nil {
		_, err := c.socket.Write([]byte{'N'})
		return err
	}
	if _, err := c.socket.Write([]byte{'S'}); err != nil {
		return err
	}
	secured := tls.Server(c.socket, c.server.options.TLS)
	c.stream, c.out.sink = secured, secured
	return secured.HandshakeContext(c.ctx)
}

func (c *connection) encrypted() bool { return c.stream != c.socket }

// negotiate settles on protocol 3.0 without options, and returns the start-up
// message's other parameters.
func (c *connection) negotiate(version uint32, body []byte) (map[string]string, error) {
	major, minor := version>>16, version&0xFFFF
	if major != protocolMajor {
		return nil, sqlerr.New(sqlerr.FeatureNotSupported, "unsupported frontend protocol %d.%d: server supports 3.0 to 3.0", major, minor)
	}
	// Every minor version has this layout, but the decoder knows only some.
	binary.BigEndian.PutUint32(body, pgproto3.ProtocolVersion30)
	var startup pgproto3.StartupMessage
	if err := startup.Decode(body); err != nil {
		return nil, malformed(err)
	}
	var unknown []string
	for name := range startup.Parameters {
		if strings.HasPrefix(name, protocolOptionPrefix) {
			unknown = append(unknown, name)
			delete(startup.Parameters, name)
		}
	}
	if minor > 0 || unknown != nil {
		slices.Sort(unknown)
		c.sendNegotiation(unknown)
	}
	return startup.Parameters, nil
}

// sendNegotiation gives the whole version number, as PostgreSQL does and libpq expects.
func (c *connection) sendNegotiation(unknownOptions []string) {
	start := c.out.begin('v')
	c.out.buffer = binary.BigEndian.AppendUint32(c.out.buffer, pgproto3.ProtocolVersion30)
	c.out.buffer = binary.BigEndian.AppendUint32(c.out.buffer, uint32(len(unknownOptions)))
	for _, name := range unknownOptions {
		c.out.buffer = append(append(c.out.buffer, name...), 0)
	}
	c.out.end(start)
}

func (c *connection) login(parameters map[string]string) error {
	options, err := sessionOptions(parameters)
	if err != nil {
		return err
	}
	if err := c.authenticate(options.User); err != nil {
		return err
	}
	options.Client = c
	c.out.send(&pgproto3.AuthenticationOk{})
	if c.session, err = c.server.engine.Connect(c.ctx, options); err != nil {
		return err
	}
	c.shared.Store(c.session)
	_, _ = rand.Read(c.secret[:]) // documented never to fail
	if !c.server.admit(c) {
		return sqlerr.New(sqlerr.TooManyConnections, "sorry, too many clients already").
			WithDetail("The limit is %d connections.", c.server.options.MaxConnections)
	}
	c.out.send(&pgproto3.BackendKeyData{ProcessID: c.session.ProcessID(), SecretKey: c.secret[:]})
	return c.finish(nil)
}

func sessionOptions(parameters map[string]string) (sqlfront.SessionOptions, error) {
	options := sqlfront.SessionOptions{User: parameters["user"], Database: parameters["database"]}
	if options.User == "" {
		return options, sqlerr.New(sqlerr.InvalidAuthorizationSpecification, "no user name specified in startup packet")
	}
	if options.Database == "" {
		options.Database = options.User
	}
	var err error
	if options.Settings, err = parseCommandLine(parameters["options"]); err != nil {
		return options, err
	}
	for name, value := range parameters {
		switch name {
		case "user", "database", "options":
		case "replication":
			if !slices.Contains([]string{"false", "off", "no", "0"}, value) {
				return options, sqlerr.Unsupported("the replication protocol")
			}
		default:
			options.Settings[strings.ToLower(name)] = value
		}
	}
	return options, nil
}

// parseCommandLine reads the settings in libpq's "options", which are written
// "-c name=value" or "--name=value".
func parseCommandLine(line string) (map[string]string, error) {
	settings := map[string]string{}
	words := splitWords(line)
	for i := 0; i < len(words); i++ {
		word := words[i]
		if word == "-c" && i+1 < len(words) {
			i++
			word += words[i]
		}
		flag, value, assigned := strings.Cut(word, "=")
		if !assigned || !strings.HasPrefix(flag, "-c") && !strings.HasPrefix(flag, "--") {
			return nil, sqlerr.New(sqlerr.SyntaxError, "invalid command-line argument for server process: %s", word)
		}
		settings[strings.ToLower(strings.ReplaceAll(flag[2:], "-", "_"))] = value
	}
	return settings, nil
}

// splitWords splits at white space that no backslash escapes.
func splitWords(line string) []string {
	var words []string
	var word []byte
	for i := 0; i <= len(line); i++ {
		switch {
		case i == len(line) || strings.IndexByte(" \t\r\n", line[i]) >= 0:
			if len(word) > 0 {
				words, word = append(words, string(word)), word[:0]
			}
		case line[i] == '\\' && i+1 < len(line):
			i++
			word = append(word, line[i])
		default:
			word = append(word, line[i])
		}
	}
	return words
}
