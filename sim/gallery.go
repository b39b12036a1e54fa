package sim

import "github.com/kbesc/kbesc/sim/internal/plant"

// PlantInfo presents a kind of plant: its title, what is tuned, the names and
// units of its inputs and output, a region worth drawing, a typical kick and
// perturbation, and its defaults as scenario JSON. It is to be read only.
type PlantInfo = plant.Info

// A Quantity is the name and unit of an input or the output.
type Quantity = plant.Quantity

// Gallery presents every kind of plant, the paper's first and the manual one last.
func Gallery() []PlantInfo {
	var gallery []PlantInfo
	for _, kind := range append(plant.Kinds(), manual) {
		info, _ := plant.Describe(kind, 0)
		gallery = append(gallery, info)
	}
	return gallery
}

// Describe presents the plant of a valid scenario, with the names that it gives.
func Describe(s Scenario) PlantInfo {
	info, _ := plant.Describe(s.Plant.Kind, len(s.Controller.Start))
	s.Plant.Names.rename(&info)
	if info.States == nil {
		info.States = s.Plant.stateNames()
	}
	info.Constrained = s.constrainedNames()
	return info
}
