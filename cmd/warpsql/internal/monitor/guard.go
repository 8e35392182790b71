package monitor

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"sync"
	"time"
)

// admissionLifetime is how long a visitor stays admitted while the users cannot be read.
const admissionLifetime = time.Hour

// guard admits whom SQL would admit as a superuser, as the page shows keys of
// every table. A request without credentials logs in as postgres.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		user, password, given := r.BasicAuth()
		if !given {
			user = "postgres"
		}
		ctx, cancel := context.WithTimeout(r.Context(), healthTimeout)
		defer cancel()
		loopback := fromLoopback(r)
		superuser, err := s.engine.CheckPassword(ctx, user, password, loopback)
		answered := err == nil || ctx.Err() == nil
		who := visitor(sha256.Sum256(fmt.Appendf(nil, "%q %q %t", user, password, loopback)))
		if answered {
			s.admissions.record(who, err == nil && superuser)
		}
		switch {
		case s.admissions.holds(who):
			next.ServeHTTP(w, r)
		case answered:
			w.Header().Set("WWW-Authenticate", `Basic realm="WarpSQL", charset="UTF-8"`)
			http.Error(w, "give the name and password of a superuser", http.StatusUnauthorized)
		default:
			http.Error(w, "the users cannot be read, so nobody new can be let in; see warpsql status", http.StatusServiceUnavailable)
		}
	})
}

// visitor is a hash of a request's credentials.
type visitor [sha256.Size]byte

// admissions remembers who was let in last time. The users are rows like any
// others, and monitoring must not stop just when those rows are unavailable.
type admissions struct {
	mutex sync.Mutex
	last  map[visitor]time.Time
}

func (a *admissions) record(who visitor, admitted bool) {
	// Where no password is needed, any is accepted, so the visitors need a bound.
	const maxVisitors = 1024
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.last == nil || len(a.last) >= maxVisitors {
		a.last = map[visitor]time.Time{}
	}
	if delete(a.last, who); admitted {
		a.last[who] = time.Now()
	}
}

func (a *admissions) holds(who visitor) bool {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return time.Since(a.last[who]) < admissionLifetime
}

// fromLoopback looks at the host asked for too: a web site can make a local
// browser send requests here under the site's own name, and read the answers.
func fromLoopback(r *http.Request) bool {
	return isLoopback(r.RemoteAddr) && isLoopback(r.Host)
}

func isLoopback(address string) bool {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		host = address
	}
	ip, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && ip.IsLoopback()
}
