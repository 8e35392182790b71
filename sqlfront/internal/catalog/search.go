package catalog

import (
	"context"
	"slices"
)

// maxRecent bounds the names that a session remembers.
const maxRecent = 256

// recent holds what the cache has answered a session, for one generation of the
// cache, one search path and one role. It spares each statement the walk along
// the path, and the cache's lock.
type recent struct {
	generation uint64
	names      map[lookupKey]resolution
}

type lookupKey struct {
	class class
	name  Name
}

type resolution struct {
	id    ID
	entry *entry
}

// resolve finds a name in its namespace, or else on the search path.
func (r *Resolver) resolve(ctx context.Context, class class, name Name) (ID, Object, error) {
	if !r.cached() {
		return r.search(ctx, class, name)
	}
	key, generation := lookupKey{class, name}, r.catalog.cache.generation.Load()
	if known, found := r.recent.names[key]; found && r.recent.generation == generation {
		r.expect(known.entry)
		return known.id, known.entry.object, nil
	}
	misses := r.misses
	id, object, err := r.search(ctx, class, name)
	switch {
	case err == nil && r.misses != misses:
		// Only a cached object's version vouches for the cached namespaces that led to it.
		return r.direct.search(ctx, class, name)
	case err == nil && r.role.ID == PostgresRoleID: // another role's answer rests on its privileges too
		if e := r.catalog.cache.entry(id); e != nil && e.object == object {
			r.recent.add(generation, key, resolution{id, e})
		}
	}
	return id, object, err
}

func (m *recent) add(generation uint64, key lookupKey, found resolution) {
	if m.names == nil || m.generation != generation || len(m.names) >= maxRecent {
		*m = recent{generation, map[lookupKey]resolution{}}
	}
	m.names[key] = found
}

func (r *Resolver) search(ctx context.Context, class class, name Name) (ID, Object, error) {
	if name.Namespace != "" {
		return r.resolveIn(ctx, name.Namespace, false, class, name.Object)
	}
	for _, implicit := range [...]string{temporaryName, pgCatalogName} {
		if !slices.Contains(r.path, implicit) {
			if id, object, err := r.resolveIn(ctx, implicit, false, class, name.Object); id != 0 || err != nil {
				return id, object, err
			}
		}
	}
	for _, namespace := range r.path {
		// The default path begins with a namespace that seldom exists. Creating it
		// raises the version of every relation, so the cache may say that it does not.
		isUser := namespace == userName
		if isUser {
			namespace = r.User()
		}
		id, object, err := r.resolveIn(ctx, namespace, isUser, class, name.Object)
		if err != nil {
			return 0, nil, err
		}
		if id != 0 {
			if usable, err := r.maySearch(ctx, object.Head().Parent); usable || err != nil {
				return id, object, err
			}
		}
	}
	return 0, nil, nil
}

// maySearch reports whether a namespace counts on the current role's search path.
func (r *Resolver) maySearch(ctx context.Context, id ID) (bool, error) {
	if r.role.ID == PostgresRoleID {
		return true, nil
	}
	namespace, err := r.NamespaceByID(ctx, id)
	if err != nil {
		return false, err
	}
	usable, err := r.Holds(ctx, r.role.ID, namespace, Usage)
	if !usable && err == nil && r.cached() {
		return r.direct.maySearch(ctx, id) // a GRANT on a namespace raises no version
	}
	return usable, err
}

func (r *Resolver) resolveIn(ctx context.Context, in string, trustFree bool, class class, name string) (ID, Object, error) {
	namespace, err := r.namespace(ctx, in, trustFree)
	if namespace == nil {
		return 0, nil, err
	}
	key := nameKey{namespace.ID, class, name}
	if namespace.ID < FirstUserID {
		id := r.catalog.system.names[key]
		return id, r.catalog.system.object(id), nil
	}
	// Only this session takes names in its temporary namespace.
	return r.named(ctx, key, namespace.ID == r.temporary)
}

// SearchPath returns the namespaces on the search path that the role may use, in order,
// with or without those that are searched though it does not name them.
func (r *Resolver) SearchPath(ctx context.Context, implicit bool) ([]*Namespace, error) {
	names := r.path
	if implicit {
		names = append(without([]string{temporaryName, pgCatalogName}, r.path), r.path...)
	}
	var path []*Namespace
	for _, name := range names {
		if name == userName {
			name = r.User()
		}
		namespace, err := r.direct.namespace(ctx, name, false)
		if err != nil {
			return nil, err
		}
		if namespace == nil || slices.Contains(path, namespace) {
			continue
		}
		if usable, err := r.direct.maySearch(ctx, namespace.ID); err != nil {
			return nil, err
		} else if usable {
			path = append(path, namespace)
		}
	}
	return path, nil
}
