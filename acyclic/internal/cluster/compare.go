package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

const (
	// A digest ends at whichever of these it reaches first.
	digestRows  = 4096
	digestBytes = 8 << 20

	maxDifferences = 100
	// confirmations is how often a difference must be seen again, unchanged.
	confirmations = 3
)

type digestRequest struct {
	Set        meta.SetID
	Start, End meta.Bound
}

// digest is a hash of each row of one replica, from the start asked for up to End.
type digest struct {
	End  meta.Bound
	Rows map[meta.Bound]uint64 // no hash is zero
}

func (r *digestRequest) read(store kv.Reader) (*digest, error) {
	result := &digest{End: r.End, Rows: map[meta.Bound]uint64{}}
	size := 0
	err := store.Scan(node.RowKey(r.Set, r.Start), node.RowKey(r.Set, r.End), false, func(key, record []byte) bool {
		if len(result.Rows) == digestRows || size >= digestBytes {
			result.End = node.RowBound(key)
			return false
		}
		sum := sha256.Sum256(record)
		result.Rows[node.RowBound(key)] = binary.BigEndian.Uint64(sum[:]) | 1
		size += len(key) + len(record)
		return true
	})
	return result, err
}

// Comparison is the result of comparing replicas.
type Comparison struct {
	// Rows counts the keys compared.
	Rows        int64
	Differences []Difference
}

// Difference is a key on which the replicas of a set disagree.
type Difference struct {
	Set    meta.SetID
	Schema kv.SchemaID
	Key    kv.Key
}

// Comparer compares replicas while they are being written. The tail trails the
// head, so a difference counts only if it is still there, with the same
// records, after every write that the head had made has reached all replicas.
// A row that keeps changing needs no check, as each change replaces it whole.
type Comparer struct {
	Config func() *meta.Config
	Secret *transport.Secret
	// Settle reads a key, which returns once its record is on every replica.
	Settle func(kv.SchemaID, kv.Key) error
}

// Run compares every key that has more than one replica.
func (c Comparer) Run(ctx context.Context) (result Comparison, err error) {
	for at := (meta.Bound{}); at != meta.End && len(result.Differences) < maxDifferences; {
		config := c.Config()
		partition := config.Locate(at.Schema, []byte(at.Key))
		set := config.Set(partition.Set)
		if len(set.Replicas) == 1 {
			at = partition.End
			continue
		}
		piece := digestRequest{Set: set.ID, Start: at, End: partition.End}
		rows, differing, err := c.comparePiece(ctx, config, &piece)
		// A replica that has given up the keys meanwhile has also erased them.
		now := c.Config()
		if moved := now.Locate(at.Schema, []byte(at.Key)); moved.Since != partition.Since || moved.End != partition.End || now.Set(set.ID).Epoch != set.Epoch {
			continue
		}
		if err != nil {
			return result, err
		}
		result.Rows += int64(rows)
		for _, key := range differing {
			result.Differences = append(result.Differences, Difference{set.ID, kv.SchemaID(key.Schema), kv.Key(key.Key)})
		}
		at = piece.End
	}
	result.Differences = result.Differences[:min(len(result.Differences), maxDifferences)]
	return result, nil
}

// comparePiece lowers the piece's end to where it stopped.
func (c Comparer) comparePiece(ctx context.Context, config *meta.Config, piece *digestRequest) (rows int, differing []meta.Bound, err error) {
	first, err := c.digests(ctx, config, piece)
	if err != nil {
		return 0, nil, err
	}
	suspects := disagreements(first)
	for round := 0; round < confirmations && len(suspects) > 0; round++ {
		for _, key := range suspects[:min(len(suspects), maxDifferences)] {
			if err := c.Settle(kv.SchemaID(key.Schema), kv.Key(key.Key)); err != nil {
				return 0, nil, err
			}
		}
		again, err := c.digests(ctx, config, piece)
		if err != nil {
			return 0, nil, err
		}
		suspects = slices.DeleteFunc(suspects, func(key meta.Bound) bool {
			return !slices.EqualFunc(first, again, func(a, b *digest) bool { return a.Rows[key] == b.Rows[key] })
		})
	}
	first[0].trim(piece.End)
	return len(first[0].Rows), suspects, nil
}

// digests asks each replica, from head to tail, and lowers the piece's end to what all cover.
func (c Comparer) digests(ctx context.Context, config *meta.Config, piece *digestRequest) (digests []*digest, err error) {
	for _, replica := range config.Set(piece.Set).Replicas {
		answer, err := transport.Call[request, response](ctx, config.Member(replica).Address, c.Secret, request{Digest: piece})
		if err == nil && answer.Digest == nil {
			err = errors.New(answer.Refusal)
		}
		if err != nil {
			return nil, fmt.Errorf("read set %d on node %d: %w", piece.Set, replica, err)
		}
		digests, piece.End = append(digests, answer.Digest), answer.Digest.End
	}
	for _, digest := range digests {
		digest.trim(piece.End)
	}
	return digests, nil
}

func (d *digest) trim(end meta.Bound) {
	maps.DeleteFunc(d.Rows, func(key meta.Bound, _ uint64) bool { return key.Compare(end) >= 0 })
}

// disagreements returns, in order, the keys that are not the same in all the digests.
func disagreements(digests []*digest) (keys []meta.Bound) {
	for _, one := range digests {
		for key, hash := range one.Rows {
			if slices.ContainsFunc(digests, func(other *digest) bool { return other.Rows[key] != hash }) {
				keys = append(keys, key)
			}
		}
	}
	slices.SortFunc(keys, meta.Bound.Compare)
	return slices.Compact(keys)
}
