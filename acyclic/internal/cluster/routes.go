package cluster

import (
	"sync"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// routeLifetime is far longer than the time between a live client's heartbeats.
const routeLifetime = time.Minute

// routes remembers through which peer each client was last heard. A message
// for a client without a route is dropped, and the client asks again.
type routes struct {
	mutex sync.Mutex
	// A route not used for a whole generation is forgotten.
	young, old map[wire.ClientID]meta.NodeID
	born       time.Time
}

func newRoutes() *routes {
	return &routes{young: map[wire.ClientID]meta.NodeID{}, born: time.Now()}
}

func (r *routes) learn(client wire.ClientID, peer meta.NodeID) {
	if client == 0 {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.young[client] = peer
}

// find returns zero for an unknown client.
func (r *routes) find(client wire.ClientID) meta.NodeID {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if peer, found := r.young[client]; found {
		return peer
	}
	return r.old[client]
}

func (r *routes) expire() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if time.Since(r.born) > routeLifetime {
		r.young, r.old, r.born = map[wire.ClientID]meta.NodeID{}, r.young, time.Now()
	}
}
