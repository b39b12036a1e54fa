package plant

// sinusoids has a fair tuning of the sinusoidal controller for each plant of the gallery. With
// each it stays within the score's tolerance, also when its gain is a fifth lower or a quarter higher.
var sinusoids = map[string]string{
	"paper":                   `{"amplitude": [0.5, 0.5], "frequency": [3, 4.35], "gain": 4, "highPass": 3, "lowPass": 1}`,
	"reactor":                 `{"amplitude": [0.8, 1.8], "frequency": [4, 6.5], "gain": [145, 60], "highPass": 1.2, "lowPass": 1.6}`,
	"williamsOtto":            williamsOttoSinusoid,
	"williamsOttoConstrained": williamsOttoSinusoid,
	"solar":                   `{"amplitude": [0.8], "frequency": [0.24], "gain": 0.004, "highPass": 0.1, "lowPass": 0.07}`,
	"braking":                 `{"amplitude": [1.2], "frequency": [30], "gain": 450, "highPass": 20, "lowPass": 10}`,
	"absorber":                `{"amplitude": [50, 1.5], "frequency": [1.5, 2.5], "gain": [130000, 130], "highPass": 0.9, "lowPass": 0.6}`,
	"valley":                  `{"amplitude": [0.4, 0.3], "frequency": [0.87, 3.4], "gain": 3, "highPass": 2, "lowPass": 0.2}`,
	"wells":                   `{"amplitude": [0.5, 0.5], "frequency": [1.7, 2.4], "gain": 1.6, "highPass": 1.7, "lowPass": 0.43}`,
	"fibre":                   `{"amplitude": [0.4, 0.4, 8, 8, 8], "frequency": [6, 5.3, 4.7, 4, 3.3], "gain": [0.035, 0.035, 15, 10, 10], "highPass": 3.3, "lowPass": 0.48}`,
}

const williamsOttoSinusoid = `{"amplitude": [0.1, 0.75], "frequency": [0.0007, 0.00105], "gain": [1.6e-6, 1.8e-4], "highPass": 0.00032, "lowPass": 0.0001}`
