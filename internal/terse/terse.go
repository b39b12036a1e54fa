// Package terse marks the settings of a run that will only be scored, without adding to the public API.
//
// Such a run takes the same steps, and sooner. Its records lack the certificates, the margins and most
// trials that failed. Its audit does not say which assumptions held, and it ends without advice.
package terse

// A Mark is embedded in the settings, under a name that is not exported.
type Mark bool

func (m *Mark) mark() *Mark { return m }

type marked interface{ mark() *Mark }

// Set makes the settings terse.
func Set(settings marked) { *settings.mark() = true }

// Is reports whether the settings are terse.
func Is(settings marked) bool { return bool(*settings.mark()) }
