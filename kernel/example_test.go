package kernel_test

import (
	"fmt"

	"github.com/kbesc/kbesc/kernel"
)

// Three inexact samples prove that a short step lowers the function, but say too
// little about a long one.
func Example() {
	k := kernel.Kernel{Kind: kernel.SquaredExponential, Sigma: []float64{2}}
	samples := []kernel.Sample{
		{Theta: []float64{-1}, Y: -0.32, Delta: 0.01},
		{Theta: []float64{0}, Y: -0.61, Delta: 0.01},
		{Theta: []float64{0.5}, Y: -0.75, Delta: 0.01},
	}
	model, err := kernel.Fit(k, samples, 1.05)
	if err != nil {
		panic(err)
	}
	from := []float64{0.5}
	for _, to := range [][]float64{{1}, {4}} {
		bound := model.Upper(kernel.Change(from, to))
		fmt.Printf("to %v: changes by at most %+.3f; the worst function changes by %+.3f; certified: %t\n",
			to, bound.Value, bound.Worst.At(to)-bound.Worst.At(from), bound.Status == kernel.Solved && bound.Value < 0)
	}
	// Output:
	// to [1]: changes by at most -0.038; the worst function changes by -0.038; certified: true
	// to [4]: changes by at most +1.027; the worst function changes by +1.027; certified: false
}

func ExampleModel_Band() {
	k := kernel.Kernel{Kind: kernel.Matern52, Sigma: []float64{1}}
	model, err := kernel.Fit(k, []kernel.Sample{{Theta: []float64{0}, Y: 0.5, Delta: 0.1}}, 1)
	if err != nil {
		panic(err)
	}
	for _, theta := range []float64{0, 0.5, 10} {
		lower, upper := model.Band([]float64{theta})
		fmt.Printf("%.3f ≤ f(%v) ≤ %.3f\n", lower, theta, upper)
	}
	// Output:
	// 0.400 ≤ f(0) ≤ 0.600
	// -0.182 ≤ f(0.5) ≤ 0.945
	// -0.917 ≤ f(10) ≤ 0.917
}

// The function has moved, so that the newest sample contradicts an older one.
func ExampleFitNewest() {
	k := kernel.Kernel{Kind: kernel.SquaredExponential, Sigma: []float64{1}}
	samples := []kernel.Sample{
		{Theta: []float64{0}, Y: -0.9, Delta: 0.01},
		{Theta: []float64{3}, Y: -0.1, Delta: 0.01},
		{Theta: []float64{0.1}, Y: -0.2, Delta: 0.01},
	}
	model, dropped, err := kernel.FitNewest(k, samples, 1)
	if err != nil {
		panic(err)
	}
	fmt.Println(model.Status(), "after dropping", dropped)
	// Output: solved after dropping 1
}
