package sitebuild

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/kbesc/kbesc/internal/engine"
	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/sim"
)

type preset struct {
	Title    string          `json:"title"`
	Scenario json.RawMessage `json:"scenario"`
}

// upsets are the presets in which a plant meets its typical perturbation.
var upsets = map[string]struct{ name, title string }{
	"solar":   {"cloud", "A cloud passes the solar panel"},
	"braking": {"wet", "The road turns wet under the braking wheel"},
}

// readPresets returns those of site/presets.json, and one for each other plant under the name of its kind.
func readPresets(root string) (presets map[string]preset, err error) {
	text, err := os.ReadFile(filepath.Join(root, "site", "presets.json"))
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(text, &presets); err != nil {
		return nil, fmt.Errorf("site/presets.json: %w", err)
	}
	for _, plant := range sim.Gallery() {
		if _, given := presets[plant.Kind]; !given {
			presets[plant.Kind] = preset{plant.Title, fmt.Appendf(nil, `{"plant":{"kind":%q}}`, plant.Kind)}
		}
		if upset, has := upsets[plant.Kind]; has {
			presets[upset.name] = preset{upset.title, fmt.Appendf(nil, `{"plant":{"kind":%q},"events":%s}`, plant.Kind, plant.Events)}
		}
	}
	return presets, nil
}

// addPosters draws each preset's map at its start, to show while the modules load.
func (s site) addPosters(root string) error {
	presets, err := readPresets(root)
	if err != nil {
		return err
	}
	for name, p := range presets {
		scenario, err := sim.Parse(p.Scenario)
		if err != nil {
			return fmt.Errorf("preset %s: %w", name, err)
		}
		for _, theme := range []string{"light", "dark"} {
			image, err := engine.Figure(scenario, false, "map", render.View{Theme: theme, Preview: true}, 520, 440)
			if err != nil {
				return fmt.Errorf("preset %s: %w", name, err)
			}
			s.addPacked("posters/"+name+"-"+theme+".svg.gz", []byte(image))
			if theme == "light" {
				s["posters/"+name+".svg"] = []byte(image) // for an <img>, where no script can run
			}
		}
	}
	return nil
}
