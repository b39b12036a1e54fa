package cli

import (
	"flag"
	"fmt"

	"github.com/kbesc/kbesc/internal/compare"
)

// noisySeeds of the scatter are tried on each noisy problem.
const noisySeeds = 3

// compareNoisy runs the probing controller alone, since the file has the figures of its peers.
func compareNoisy(std streams, flags *flag.FlagSet, problems []compare.Noisy, asCSV bool) error {
	if err := refuseScenarioFlags(flags, "noisy"); err != nil {
		return err
	}
	trials, err := tryEach(std, problems)
	if err != nil {
		return err
	}
	if asCSV {
		return compare.WriteTrialsCSV(std.out, trials)
	}
	return compare.WriteTrials(std.out, trials)
}

func tryEach(std streams, problems []compare.Noisy) (trials []compare.Trial, err error) {
	progress := startProgress(std.err, "")
	defer progress.end()
	for i, p := range problems {
		progress.say("[%d/%d] %s", i+1, len(problems), compare.Printable(p.Name))
		for seed := range uint64(noisySeeds) {
			trial, err := p.Try(1 + seed)
			if err != nil {
				return nil, badInput(fmt.Errorf("%s: %w", compare.Printable(p.Name), err))
			}
			trials = append(trials, trial)
		}
	}
	return trials, nil
}
