package screening

import "sync"

// memo works out the value of each key once. It is safe for concurrent use, and its zero value is ready.
type memo[K comparable, V any] struct {
	mutex   sync.RWMutex
	entries map[K]*memoEntry[V]
}

type memoEntry[V any] struct {
	once  sync.Once
	value V
	done  bool
}

// mostRemembered bounds a memo, which then starts afresh. An inventory's lengths are whole decimeters, so it seldom must.
const mostRemembered = 20000

func (m *memo[K, V]) get(key K, compute func(K) V) V {
	m.mutex.RLock()
	entry := m.entries[key]
	m.mutex.RUnlock()
	if entry == nil {
		entry = m.add(key)
	}
	entry.once.Do(func() { entry.value, entry.done = compute(key), true })
	if !entry.done {
		// It panicked for another caller, and a zero value could pass a bridge.
		return compute(key)
	}
	return entry.value
}

// has reports whether a key's value is known, or is being worked out.
func (m *memo[K, V]) has(key K) bool {
	m.mutex.RLock()
	defer m.mutex.RUnlock()
	return m.entries[key] != nil
}

func (m *memo[K, V]) add(key K) *memoEntry[V] {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.entries == nil || len(m.entries) == mostRemembered {
		m.entries = map[K]*memoEntry[V]{}
	}
	if m.entries[key] == nil {
		m.entries[key] = new(memoEntry[V])
	}
	return m.entries[key]
}
