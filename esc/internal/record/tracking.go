package record

// TrackUpdate measured one point, and then moved to the tracker's best estimate. Nothing is proved.
const TrackUpdate UpdateKind = "track"

// MethodTrack follows an optimum that moves, and never stops. It serves under Settings.Track.
const MethodTrack Method = "track"

// Follow measures where the output, less the worth of what the reading would reveal, is best.
const Follow Purpose = "follow"

// A Happening is what a tracker believes is going on.
type Happening string

// The happenings. The last four are verdicts, each given once, some readings after the surprise.
const (
	Learning     Happening = "learning"  // it has too few readings for a model
	Searching    Happening = "searching" // all readings are alike, so it looks far afield
	Steady       Happening = "steady"    // no motion stands out from the scatter
	Moving       Happening = "moving"    // the optimum is gliding
	Drifting     Happening = "drifting"  // the level of the output is
	Surprised    Happening = "surprised" // a reading was far off, and the cause is still open
	Spike        Happening = "spike"     // that reading was wild, and the plant is as it was
	LevelChanged Happening = "level"     // the output rose or fell, and the optimum stayed
	Moved        Happening = "moved"     // the optimum jumped
	Reshaped     Happening = "reshaped"  // the output depends on the inputs in another way than it seemed
)

// Tracking is what a tracker believes after its latest reading. All of it is estimated.
type Tracking struct {
	Happening Happening `json:"happening"`
	// Output is what the best setting gives now. It is absent while the tracker is Learning.
	Output *Estimate `json:"output,omitempty"`
}

// Drift says that the readings change with time, though the controller takes the plant to be still.
// What it concludes by comparing old readings with new may then be false.
type Drift struct {
	// Rate is the estimated change of the output with each reading, over the last so many Readings.
	Rate     float64 `json:"rate"`
	Readings int     `json:"readings"`
	Message  string  `json:"message"`
}
