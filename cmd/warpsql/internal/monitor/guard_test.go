package monitor

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/meta"
)

// users stands in for the SQL layer: a superuser postgres without a password,
// a superuser admin and a plain user clerk.
type users struct {
	Engine
	unavailable bool
}

func (u *users) CheckPassword(ctx context.Context, user, password string, loopback bool) (bool, error) {
	switch {
	case u.unavailable:
		<-ctx.Done()
		return false, ctx.Err()
	case user == "postgres" && loopback, password == user+"'s password":
		return user != "clerk", nil
	}
	return false, errors.New("refused")
}

type visit struct{ from, host, user, password string }

func (v visit) status(s *Server) int {
	request := httptest.NewRequest(http.MethodGet, "http://"+v.host+"/", nil)
	if request.RemoteAddr = v.from; v.user != "" {
		request.SetBasicAuth(v.user, v.password)
	}
	response := httptest.NewRecorder()
	s.guard(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})).ServeHTTP(response, request)
	return response.Code
}

const local, remote = "127.0.0.1:1", "192.0.2.1:1"

func TestGuardAdmitsOnlySuperusers(t *testing.T) {
	s := &Server{engine: &users{}}
	for v, want := range map[visit]int{
		{local, "localhost:8080", "", ""}:                   http.StatusOK,
		{local, "[::1]:8080", "", ""}:                       http.StatusOK,
		{local, "rebound.example:8080", "", ""}:             http.StatusUnauthorized,
		{remote, "localhost:8080", "", ""}:                  http.StatusUnauthorized,
		{remote, "db.example", "admin", "admin's password"}: http.StatusOK,
		{remote, "db.example", "admin", "a guess"}:          http.StatusUnauthorized,
		{local, "localhost", "clerk", "clerk's password"}:   http.StatusUnauthorized,
	} {
		if got := v.status(s); got != want {
			t.Errorf("%+v got %d, want %d", v, got, want)
		}
	}
}

func TestOutageKeepsKnownVisitorsForAWhileAndAdmitsNoOthers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		engine := &users{}
		s := &Server{engine: engine}
		known, other := visit{remote, "db.example", "admin", "admin's password"}, visit{remote, "db.example", "admin", "a guess"}
		known.status(s)
		engine.unavailable = true
		if known.status(s) != http.StatusOK || other.status(s) != http.StatusServiceUnavailable {
			t.Errorf("during an outage: %d and %d", known.status(s), other.status(s))
		}
		time.Sleep(admissionLifetime)
		if got := known.status(s); got != http.StatusServiceUnavailable {
			t.Errorf("much later: %d", got)
		}
	})
}

func TestRateIgnoresACounterThatRestarts(t *testing.T) {
	counters := map[meta.NodeID]acyclic.Activity{}
	for _, step := range []struct {
		commits uint64
		want    float64
	}{{1000, 0}, {1100, 50}, {0, 0}, {1200, 0}, {1220, 10}, {4, 0}, {8, 2}} {
		nodes := []acyclic.NodeStatus{{ID: 1, Activity: acyclic.Activity{Commits: step.commits}}}
		if got := advance(counters, nodes, 2*time.Second).Commits; got != step.want {
			t.Errorf("at %d commits the rate is %v, want %v", step.commits, got, step.want)
		}
	}
}
