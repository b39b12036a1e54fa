package verify_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

type object = map[string]any

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomScenario mixes every setting and event that bears on a certificate.
func randomScenario(seed uint64) object {
	random := rand.New(rand.NewPCG(seed, 0))
	within := func(width float64) float64 { return width * (2*random.Float64() - 1) }
	point := func() []float64 { return []float64{within(5), within(5)} }
	options := []func() object{
		func() object { return object{"kind": pick(random, "kernel", "probing", "standard")} },
		func() object { return object{"kernel": object{"kind": "matern52", "sigma": 8}, "gamma": 2} },
		func() object { return object{"kernel": object{"kind": "rationalQuadratic", "alpha": 0.8}, "gamma": 2} },
		func() object { return object{"kernel": object{"sigma": []float64{4, 5}}, "gamma": 1.2} },
		func() object { return object{"scale": pick(random, []float64{0.7, 1.1}, nil)} },
		func() object { return object{"lower": []float64{-3, -4}, "upper": []float64{1 + within(1), 6}} },
		func() object { return object{"step": "simultaneous", "gain": 2} },
		func() object { return object{"forget": "never"} },
		func() object { return object{"keep": 6 + random.IntN(10)} },
		func() object { return object{"driftRate": 1e-5} },
		func() object { return object{"delta": pick(random, 0, 1e-6, 1e-4, 0.01), "dither": 0.2} },
		func() object { return object{"c": 0.3, "rho": 0.5, "muMin": 1e-6} },
		func() object { return object{"variableWait": true} },
	}
	controller := object{"kind": pick(random, "kernel", "probing")}
	for range random.IntN(5) {
		for name, value := range pick(random, options...)() {
			controller[name] = value
		}
	}
	plant := object{"kind": "paper", "noise": pick(random, 0, 1e-3), "seed": seed}
	cost := func(x []float64) float64 { return -math.Exp(-(math.Pow(x[0]-3, 2) + math.Pow(x[1]-1, 2)) / 50) }
	sign, offset := 1.0, 0.0
	if random.IntN(3) == 0 {
		plant = object{"kind": "formula", "inputs": 2, "output": "7 + exp(-((theta1-3)^2 + (theta2-1)^2)/50)"}
		sign, offset = -1, 7
		controller["maximize"], controller["offset"], controller["start"] = true, offset, []float64{-2, -4}
	}

	data, events := []object{}, []object{}
	for range pick(random, 0, 0, 6) {
		x := point()
		data = append(data, object{"theta": x, "y": offset + sign*cost(x)})
	}
	for range random.IntN(5) {
		event := pick(random,
			object{"set": object{"controller": pick(random, options...)()}},
			object{"set": object{"plant": object{"drift": []float64{within(0.01), 0}}}},
			object{"shove": point()},
			object{"measure": point(), "delete": 1 + random.IntN(8)},
			object{"corrupt": object{"sample": 1 + random.IntN(8), "by": within(pick(random, 1e-3, 0.3))}},
		)
		event["afterUpdate"] = random.IntN(10)
		events = append(events, event)
	}
	return object{"plant": plant, "controller": controller, "data": data, "events": events, "updates": 14}
}

func encode(t *testing.T, value any) []byte {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func run(t *testing.T, scenario object) sim.Trace {
	t.Helper()
	parsed, err := sim.Parse(encode(t, scenario))
	if err != nil {
		t.Fatalf("%s: %v", encode(t, scenario), err)
	}
	trace, err := sim.Run(parsed)
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

// manualScenario replays a simulated run by hand, with readings that nobody
// asked for before an update and within one.
func manualScenario(t *testing.T, kind string) object {
	readings := []object{}
	scenario := object{"controller": object{"kind": kind, "start": []float64{-2, -4}}, "updates": 8}
	for i := range 24 {
		scenario["plant"] = object{"kind": "manual", "inputs": 2, "readings": readings}
		x := run(t, scenario).End.Next
		if x == nil {
			break
		}
		if i == 2 || i == 5 {
			x = []float64{float64(i), -3}
		}
		readings = append(readings, object{"theta": x, "y": -math.Exp(-(math.Pow(x[0]-3, 2) + math.Pow(x[1]-1, 2)) / 50)})
	}
	return scenario
}
