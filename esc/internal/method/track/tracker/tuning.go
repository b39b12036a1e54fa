package tracker

// Distances are shares of the ranges, outputs are shares of the spread of the first readings, and
// times are counts of readings.

// What plants are taken to be like, until their readings say otherwise.
var (
	usualPrior = prior{scatter: .02, trend: 1, bumps: .3, length: .25, levelWalk: .003, slopeWalk: .01}
	// priorDoubt is the deviation of each field's logarithm.
	priorDoubt = prior{scatter: 1.5, trend: 1, bumps: 1.2, length: .5, levelWalk: 1.5, slopeWalk: 1.5}
	leastPrior = prior{scatter: .001, trend: .05, bumps: .01, length: .05, levelWalk: 1e-4, slopeWalk: 1e-4}
	// Flat readings must not persuade it that a limited output is flat everywhere.
	leastLimitPrior = prior{scatter: .001, trend: 1, bumps: .1, length: .05, levelWalk: 1e-4, slopeWalk: 1e-4}

	// The bank has a filter for each pair of paces.
	shiftPaces, shiftPaceOdds = [...]float64{0, .0015, .005, .016}, [...]float64{.4, .3, .2, .1}
	levelPaces, levelPaceOdds = [...]float64{0, .004, .02, .1}, [...]float64{.6, .28, .09, .03}

	eventChance = [events]float64{Spike: .004, LevelChanged: .002, Moved: .005, Reshaped: .0005}
	ditherSizes = [...]float64{.3, .55, 1, 1.8}
)

// Motion.
const (
	// creep is the least pace of the optimum while the level drifts. A drifting level hides what a
	// shift costs, so a tracker that believed in none would stop looking and never learn better.
	creep = .0007
	// A velocity keeps this share of itself from one reading to the next.
	shiftPersistence, levelPersistence = .96, .9
	paceChange                         = .002 // the chance of another pace at any reading
	habitMemory                        = 200
	// The shape's variance grows by this multiple of the level's, in steps so far apart.
	reshapeOverLevel = .03
	fadeDoubt        = .4 // the deviation of the shape's size, once the level has moved by a whole spread
	reshapeEvery     = 8
	negligible       = 1e-4 // a share of a mixture
	probably         = .9
)

// The shape and the scatter.
const (
	levelVariance      = 4
	curvatureOverSlope = 6
	// A bump is added where the others leave out this share of the prior's variance, and of the scatter's.
	leastNovelty, bumpWorthAdding   = 1e-4, .1
	scatterHeadStart, scatterMemory = 20, 60
	alternating                     = .35 // the correlation of a miss with minus the last that scatter must be behind
	refitRatio                      = 1.3
	outOfScale                      = 3 // a reading this large brings the next fit forward
	// A fit leaves out readings that are this many deviations from what the others say.
	wild, readingsToAWildOne = 3.5, 10
	// It learns afresh when more than this share of recent readings have surprised it.
	tooPuzzled, puzzleMemory = .3, 20.0
)

func opening(n int) int  { return 2*n + 1 }
func memory(n int) int   { return min(20+20*n, 100+5*n) }
func maxBumps(n int) int { return min(6+12*n, 40) }

// Surprises.
const (
	surprising                  = 3 // deviations
	eventHeadStart, eventMemory = 100, 500.0
	sizeShare                   = .4 // the chance that a leap is of about the size seen
	leapStretch                 = .3 // the variance of the shape's size, over that of a leap of the level
	shortestJump, usualJump     = .02, .15
	jumpRatio                   = 1.4 // between the distances tried
	// A jump's deviations, as shares of its length. They span the gaps between those that are tried.
	jumpDoubtAlong, jumpDoubtAcross  = .2, .5
	refuted, worthActingOn, decisive = 1e-3, .02, .95
)

func trialLength(n int) int { return 2*n + 4 }
func maxRivals(n int) int   { return 2*n + 10 }

// Choosing a point.
const (
	openingStep, maxOpeningTries = .2, 20
	// What a reading reveals is of use for horizonScale/√pace readings: the slower, the longer.
	horizonScale, longestHorizon, farHorizon = .8, 50, 20
	trustedCorrection                        = .1 // a quadratic model overstates the worth of a longer one
	ditherDirections, longestDither          = 3, .3
	farLooks, farthestLook                   = 4, .6
	// On a plateau the model rises by less than so many deviations of the scatter, so far away.
	plateauRise, plateauWidth, roamingLooks = 1.5, .3, 16
	wasteMemory                             = 500.0
	reach, newtonSteps                      = .25, 4
	closeEnough, shortestStep               = 3e-3, 1e-4
	// A Hessian's eigenvalues are raised to this, and to this share of the largest.
	leastCurvature, leastCurvatureShare = .1, .03
)

// Limits and failures.
const (
	caution                    = 3   // deviations that an estimate must be clear of a limit
	cautiousStep               = .08 // from a recent reading
	withdrawals, overshoot     = 4, 1.2
	vouchers                   = 3
	failureMemory, failureCost = 64, .5
	failureLife                = 3 // in lengths of the memory
	loneFailureLife            = 2 // in readings. Each further failure doubles it
	samePoint                  = 1e-9
	// Good readings this near to a failure, at an angle of this cosine, show that it was a dropout.
	dropoutReach, dropoutCosine = .1, -.9
)
