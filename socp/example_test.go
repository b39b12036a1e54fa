package socp_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/kbesc/kbesc/socp"
)

// A point in the plane is at most 5 from the origin, and its first coordinate is
// 3.5 ± 0.5. How large can the second be?
func Example() {
	solver, err := socp.NewSolver(socp.Problem{
		Gram:  mat.NewSymDense(1, []float64{1}), // of k = (1, 0)
		Y:     []float64{3.5},
		Delta: []float64{0.5},
		Gamma: 5,
	})
	if err != nil {
		panic(err)
	}
	fit := solver.Fit()
	fmt.Printf("%v: the nearest point is %.4f from the origin\n", fit.Status, fit.Norm)

	bound := solver.Upper(socp.Objective{Values: []float64{0}, SquaredNorm: 1}) // g = (0, 1)
	fmt.Printf("%v: at most %.4f, certified by ν = %.4f\n", bound.Status, bound.Value, bound.Multipliers[0].Value)
	// Output:
	// solved: the nearest point is 3.0000 from the origin
	// solved: at most 4.0000, certified by ν = -0.7500
}
