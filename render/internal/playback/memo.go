package playback

// A Memo keeps what one scene computed for the next, and forgets what a scene did not use.
type Memo struct{ last, now map[any]any }

func (m *Memo) NextScene() { m.last, m.now = m.now, map[any]any{} }

// Remember returns the value that was computed for an equal key, or else computes it.
func Remember[K comparable, V any](m *Memo, key K, compute func() V) V {
	value, known := m.now[key]
	if !known {
		if value, known = m.last[key]; !known {
			value = compute()
		}
		m.now[key] = value
	}
	return value.(V)
}
