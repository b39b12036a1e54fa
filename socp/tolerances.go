package socp

// Every tolerance of the solver. None of them bears on whether a bound is true:
// that rests on certificate.go alone.
const (
	// unit is the unit roundoff of float64.
	unit = 0x1p-53

	// largest keeps the squares and products of the data far from overflow.
	largest = 1e50

	// An objective whose squared norm is outside [negligible, 1/negligible]
	// gets the bound Γ‖g‖ without a search.
	negligible = 1e-180

	// ridge, relative to the largest diagonal entry, is added to the diagonal
	// during the search. It is as small as the rounding of the entries, yet it
	// turns a dependent sample into a long step that ends in an exchange.
	ridge = 8 * unit

	// A fit that owes more than doubtfulShare of its squared norm to the
	// allowance for rounding lies beyond float64.
	doubtfulShare = 0.5

	// A constraint counts as met if it is violated by less than pricingMargin
	// times the bound on the rounding error of its value.
	pricingMargin = 1.25

	// When pivots make no progress that tolerance grows by the factor
	// relaxation, and the solve is given up once it passes loosest·Γ.
	relaxation = 4
	loosest    = 1e-6

	// A solve is given up after maxPivots + pivotsPerSample·n pivots, or after
	// about maxWork multiplications, of which an entry of Gram counts as gramWork.
	maxPivots       = 1000
	pivotsPerSample = 100
	maxWork         = 2e10
	gramWork        = 20

	// Rotating out of the transformed data an entry whose square is cancellation
	// times that of the rest costs digits, so they are transformed again.
	cancellation = 100

	// The factor is rebuilt between solves once it has seen staleAfter
	// removals for each of its rows.
	staleAfter = 16
)
