package cli

import (
	"flag"
	"fmt"

	"github.com/kbesc/kbesc/internal/compare"
)

// chaseSeeds of the scatter are tried on each moving problem.
const chaseSeeds = 3

// compareMoving runs the tracker alone, since the file has the losses of its peers.
func compareMoving(std streams, flags *flag.FlagSet, problems []compare.Moving, asCSV bool) error {
	if err := refuseScenarioFlags(flags, "moving"); err != nil {
		return err
	}
	chases, err := chaseEach(std, problems)
	if err != nil {
		return err
	}
	if asCSV {
		return compare.WriteChasesCSV(std.out, chases)
	}
	return compare.WriteChases(std.out, chases, chaseSeeds)
}

func chaseEach(std streams, problems []compare.Moving) (chases []compare.Chase, err error) {
	progress := startProgress(std.err, "")
	defer progress.end()
	for i, p := range problems {
		name := compare.Printable(p.Name + ", " + p.Motion)
		progress.say("[%d/%d] %s", i+1, len(problems), name)
		loss, err := p.Loss(chaseSeeds)
		if err != nil {
			return nil, badInput(fmt.Errorf("%s: %w", name, err))
		}
		chases = append(chases, compare.Chase{Moving: p, Loss: loss})
	}
	return chases, nil
}
