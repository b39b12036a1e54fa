package verify

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

// needsNoNorm reports whether a certificate claims to rest on two readings alone.
func (c *certificate) needsNoNorm() bool { return c != nil && c.Worst == 0 && len(c.Multipliers) == 2 }

// checkReadings verifies a move between two samples. With ν = −1 where it starts
// and +1 where it ends, the norm in the bound is 0 whatever Γ and the kernel are,
// which leaves y⁺ − y + δ⁺ + δ. The slack belongs to the model, and is left out.
func (r *replay) checkReadings(u *update) error {
	if _, err := r.support(u.DecreaseCertificate.Multipliers, 1); err != nil {
		return fmt.Errorf("the decrease bound: %w", err)
	}
	// This many bits hold any sum of float64s exactly.
	proved, size, leeway := new(big.Float).SetPrec(2200), 0.0, 0.0
	for _, w := range u.DecreaseCertificate.Multipliers {
		i, _ := r.find(w.Sample)
		s, _ := r.pool(i, w.Pool) // support has checked it
		if w.Pool > 1 || !(w.Weight == -1 && slices.Equal(s.Theta, u.From) || w.Weight == 1 && slices.Equal(s.Theta, u.Theta)) {
			return errors.New("its two readings are not at the ends of its move")
		}
		proved.Add(proved, big.NewFloat(w.Weight*r.sign()*s.Y)).Add(proved, big.NewFloat(s.Delta))
		size += math.Abs(r.cost(s.Y)) + s.Delta
		leeway += r.leeway([]precise.Weighted{{Nu: 1, Delta: s.Delta}})
	}
	if m := u.DecreaseCertificate.Multipliers; m[0].Weight == m[1].Weight {
		return errors.New("its two readings are at one end of its move")
	}
	switch excess, _ := proved.Sub(big.NewFloat(*u.DecreaseBound), proved).Float64(); {
	case excess < 0:
		return fmt.Errorf("the decrease bound is stronger than its two readings prove, by %.3g", -excess)
	case excess > 32*unit*size+leeway:
		return fmt.Errorf("the decrease bound is weaker than its two readings prove, by %.3g", excess)
	}
	r.count()
	return nil
}

// checkMargin verifies the range of Γ that a certified step claims under auto.
func (r *replay) checkMargin(u *update) error {
	m, least := u.Margin, 0.0
	if u.ModelGradient != nil && u.ModelNorm != nil {
		least = *u.ModelNorm
	}
	switch {
	case (m != nil) != (r.Auto && u.Kind == "kernel" && !r.fitted):
		return errors.New("a margin belongs to each certified step under auto, and to nothing else")
	case m == nil:
		return nil
	case m.Least != least:
		return errors.New("the least Γ of its margin is not the model's norm")
	case (m.Greatest == nil) != u.DecreaseCertificate.needsNoNorm():
		return errors.New("its margin and its certificate disagree on whether it needs Γ")
	case m.Greatest == nil:
		return nil
	}
	if math.IsNaN(r.given.Gamma) {
		r.report.OnEstimates++
	}
	if m.Certificate == nil && *m.Greatest == r.Gamma {
		return nil // the step's own certificate shows that much
	}
	if m.Certificate == nil || *m.Greatest < r.Gamma {
		return errors.New("its margin has no certificate, or is below the Γ in force")
	}
	g := functional{from: u.From, to: u.Theta}
	support, err := r.multipliers("its margin", g, m.Certificate)
	if err != nil {
		return err
	}
	if proved, _ := r.kernel.Dual(g.terms(), *m.Greatest, support); proved.Sign() >= 0 {
		return fmt.Errorf("its margin's certificate proves no decrease at Γ = %v", *m.Greatest)
	}
	r.count()
	return nil
}
