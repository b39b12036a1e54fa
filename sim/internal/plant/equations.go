package plant

import "slices"

// A writing is a gallery plant as a reader sees it. A test evaluates it against the code, within
// the plant's view: it leaves out the guards that keep a displaced or kicked plant physical.
type writing struct {
	symbols string
	inputs  []string // their letters
	states  []Quantity
	// laws have the rates in the order of the states, then the output y, then what those use.
	laws, constants []string
}

var twoActuators = []Quantity{{"x₁", "mm"}, {"x₂", "mm"}}

var equations = map[string]writing{
	"paper": {
		symbols: "The inputs are θ₁ and θ₂, and y is the cost.",
		inputs:  []string{"θ1", "θ2"},
		states:  []Quantity{{Name: "x₁"}, {Name: "x₂"}},
		laws:    []string{"x1' = -4*x1^3 + (θ1 - 3)^6/2", "x2' = 2*x1 - 5*x2^3 + (θ2 - 1)^2", "y = -exp(-x2^3/10)"},
	},
	"reactor": {
		symbols: "The inputs are the flow F and the jacket’s temperature J. The tank holds A and B at the concentrations a and b and the temperature T, and y is the yield.",
		inputs:  []string{"F", "J"},
		states:  []Quantity{{"concentration of A", "mol/l"}, {"concentration of B", "mol/l"}, {"temperature", "°C"}},
		laws: []string{
			"a' = F*(a0 - a) - k1*a - k3*a^2", "b' = k1*a - (F + k2)*b", "T' = F*(T0 - T) + h*(J - T)", "y = 100*b/a0",
			"k1 = 30*exp(6000*β)", "k2 = 30*exp(8000*β)", "k3 = 10*exp(1000*β)", "β = 1/383.15 - 1/(T + 273.15)",
		},
		constants: []string{"a0 = 5.1", "T0 = 150", "h = 30.8"},
	},
	"williamsOtto":            williamsOttoWriting("p_P = 1143.38", "p_E = 25.92", "p_A = 76.23", "p_B = 114.34"),
	"williamsOttoConstrained": williamsOttoWriting("p_P = 1043.38", "p_E = 20.92", "p_A = 79.23", "p_B = 118.34"),
	"solar": {
		symbols: "The input is the voltage u that is asked for. The panel has the voltage v and the current I, c is the cloud, and y is the power.",
		inputs:  []string{"u"},
		states:  []Quantity{{"panel voltage", "V"}, {"its rate", "V/ms"}},
		laws: []string{
			"v' = r", "r' = ω^2*(u - v) - 2*ζ*ω*r", "y = v*I",
			"I = (1 - c)*I_L - I0*(exp(w/a) - 1) - w/R_p", "w = v + R_s*I",
		},
		constants: []string{"ω = 0.4", "ζ = 0.6", "I_L = 8.214", "I0 = 9.825*10^-8", "a = 1.80362052", "R_s = 0.221", "R_p = 415.405"},
	},
	"braking": {
		symbols: "The input is the slip u that is asked for, in per cent. The wheel has the slip λ and the brake’s torque T, w is how wet the road is, and y is the grip.",
		inputs:  []string{"u"},
		states:  []Quantity{{Name: "wheel slip"}, {"torque", "N·m"}},
		laws: []string{
			"λ' = b*(T - R*F*y)", "T' = 1/τ*(R*F*y + c/b*(u/100 - λ) - T)", "y = (1 - w)*μ_dry + w*μ_wet",
			"μ_dry = 1.2801*(1 - exp(-23.99*λ)) - 0.52*λ", "μ_wet = 0.857*(1 - exp(-33.822*λ)) - 0.347*λ", "b = R/(J*v)",
		},
		constants: []string{"R = 0.3", "F = 4000", "J = 1.2", "v = 30", "c = 50", "τ = 0.01"},
	},
	"absorber": {
		symbols: "The inputs are the stiffness k and the damping c. The machine’s displacement is q and the absorber’s stroke s; p and r are their velocities over ω, φ is the force’s phase, and y the amplitude.",
		inputs:  []string{"k", "c"},
		states:  []Quantity{{"displacement", "mm"}, {"velocity over frequency", "mm"}, {"stroke", "mm"}, {"stroke velocity over frequency", "mm"}, {"phase", "rad"}},
		laws: []string{
			"q' = ω*p", "p' = (F*cos(φ) - K*q - C*ω*p + g)/(M*ω)", "s' = ω*r", "r' = -g/(m*ω) - p'", "φ' = ω",
			"y = sqrt(q^2 + p^2 + (s^2 + r^2)/4)", "g = k*s + c*ω*r",
		},
		constants: []string{"M = 10", "K = 9000", "C = 120", "m = 2", "F = 20000", "ω = 30"},
	},
	"valley": {
		symbols: "Two actuators follow the inputs θ₁ and θ₂, and y is the cost.",
		inputs:  []string{"θ1", "θ2"},
		states:  twoActuators,
		laws:    []string{"x1' = θ1 - x1", "x2' = (θ2 - x2)/0.6", "y = -exp(-(a^2 + b^2)/2)", "a = x1/4", "b = (x2 - x1^2/8)/1.5"},
	},
	"wells": {
		symbols: "Two actuators follow the inputs θ₁ and θ₂, and y is the cost.",
		inputs:  []string{"θ1", "θ2"},
		states:  twoActuators,
		laws: []string{
			"x1' = θ1 - x1", "x2' = (θ2 - x2)/0.6", "y = -exp(-a) - 0.6*exp(-b)",
			"a = ((x1 - 4)^2 + (x2 - 2)^2)/(2*2.5^2)", "b = ((x1 + 4)^2 + (x2 + 2)^2)/(2*2.8^2)",
		},
	},
	"fibre": {
		symbols: "The stage’s axes x₁ to x₅ follow the inputs θ₁ to θ₅: two offsets, the focus and two tilts. The coupling is y.",
		inputs:  []string{"θ1", "θ2", "θ3", "θ4", "θ5"},
		states:  []Quantity{{"stage x", "µm"}, {"stage y", "µm"}, {"stage focus", "µm"}, {"stage yaw", "mrad"}, {"stage pitch", "mrad"}},
		laws: []string{
			"x1' = (θ1 - x1)/0.2", "x2' = (θ2 - x2)/0.2", "x3' = (θ3 - x3)/0.3", "x4' = (θ4 - x4)/0.4", "x5' = (θ5 - x5)/0.4",
			"y = 100/s*exp(-(a^2 + b^2)/s - (x4^2 + x5^2)/α^2)", "a = (x1 + L*x4)/w + q*x4/α", "b = (x2 + L*x5)/w + q*x5/α",
			"s = 1 + q^2", "q = x3/(2*z)", "α = 1000*w/z", "z = π*w^2/λ",
		},
		constants: []string{"w = 5.2", "λ = 1.55", "L = 0.02"},
	},
}

func williamsOttoWriting(prices ...string) writing {
	return writing{
		symbols: "The inputs are the feed u of B and the temperature T. The states are the mass fractions of the six substances, and y is the profit.",
		inputs:  []string{"u", "T"},
		states:  []Quantity{{Name: "A"}, {Name: "B"}, {Name: "C"}, {Name: "P"}, {Name: "E"}, {Name: "G"}},
		laws: []string{
			"A' = (F_A - F*A)/M - r1", "B' = (u - F*B)/M - r1 - r2", "C' = 2*r1 - 2*r2 - r3 - F*C/M",
			"P' = r2 - r3/2 - F*P/M", "E' = 2*r2 - F*E/M", "G' = 1.5*r3 - F*G/M",
			"y = (p_P*P + p_E*E)*F - p_A*F_A - p_B*u",
			"r1 = 1.6599*10^6*exp(-6666.7/K)*A*B", "r2 = 7.2117*10^8*exp(-8333.3/K)*B*C", "r3 = 2.6745*10^12*exp(-11111/K)*C*P",
			"F = F_A + u", "K = T + 273.15",
		},
		constants: slices.Concat([]string{"F_A = 1.8275", "M = 2105.2"}, prices),
	}
}
