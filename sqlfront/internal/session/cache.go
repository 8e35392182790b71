package session

import (
	"strings"
	"sync"
)

const (
	// A text's weight stands for the memory that its trees and plans take.
	baseWeight    = 8 << 10
	weightPerByte = 64

	// generationWeight bounds each of the cache's two generations.
	generationWeight = 16 << 20
	maxCachedText    = 32 << 10
)

// textCache maps SQL text to its parsed statements, which carry their plans. It
// has two generations: when the newer is full the older is dropped, and a hit in
// the older moves up. So what is in use stays, and a hit takes only a read lock.
type textCache struct {
	mutex        sync.RWMutex
	newer, older map[textKey][]*parsed
	weight       int
}

type textKey struct {
	dialect Dialect
	sql     string
}

func (c *textCache) parse(dialect Dialect, sql string) ([]*parsed, error) {
	if len(sql) > maxCachedText {
		return parse(dialect, sql)
	}
	key := textKey{dialect, sql}
	c.mutex.RLock()
	statements, found := c.newer[key]
	if found {
		c.mutex.RUnlock()
		return statements, nil
	}
	statements, found = c.older[key]
	c.mutex.RUnlock()

	// The text may be a small part of a large string.
	key.sql = strings.Clone(sql)
	if !found {
		var err error
		if statements, err = parse(dialect, key.sql); err != nil {
			return nil, err
		}
	}
	c.add(key, statements)
	return statements, nil
}

func (c *textCache) add(key textKey, statements []*parsed) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.newer == nil || c.weight > generationWeight {
		c.newer, c.older, c.weight = map[textKey][]*parsed{}, c.newer, 0
	}
	c.newer[key] = statements
	c.weight += baseWeight*len(statements) + weightPerByte*(len(key.sql)+1)
}
