package meta

import (
	"encoding/json"
	"errors"
	"io"

	"github.com/hashicorp/raft"
)

// register is the replicated state: the newest configuration, replaced by
// compare-and-swap on its number. A repeated proposal therefore does nothing,
// and policy can change between releases without changing what a log means.
type register struct {
	// config is nil until the first entry, which follows the founder's own
	// configuration.
	config  *Config
	adopted func(*Config)
}

// Apply returns an error or nil.
func (r *register) Apply(entry *raft.Log) any {
	var next Config
	if err := json.Unmarshal(entry.Data, &next); err != nil {
		return err
	}
	if r.config != nil && next.Number != r.config.Number+1 {
		return ErrSuperseded
	}
	r.config = &next
	r.adopted(r.config)
	return nil
}

func (r *register) Snapshot() (raft.FSMSnapshot, error) { return snapshot{r.config}, nil }

func (r *register) Restore(source io.ReadCloser) error {
	var config *Config
	if err := json.NewDecoder(source).Decode(&config); err != nil {
		return err
	}
	if r.config = config; config != nil {
		r.adopted(config)
	}
	return nil
}

type snapshot struct{ config *Config }

func (s snapshot) Persist(sink raft.SnapshotSink) error {
	if err := json.NewEncoder(sink).Encode(s.config); err != nil {
		return errors.Join(err, sink.Cancel())
	}
	return sink.Close()
}

func (snapshot) Release() {}
