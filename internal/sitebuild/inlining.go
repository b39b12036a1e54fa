package sitebuild

// The engine is built without inlining in these packages, which makes its download a tenth
// smaller. They arrange, word and draw. Those that compute keep it, as do the exceptions.
var (
	notInlined = []string{
		"./render/...", "./internal/...", "./sim/...", "./esc/...",
		"bytes", "encoding/...", "fmt", "internal/strconv", "os", "reflect", "strconv", "strings", "syscall/...", "time",
		"errors", "io/...", "maps", "math/rand/v2", "sort", "sync/...", "unicode/...",
		"gonum.org/v1/gonum/optimize", "golang.org/x/...", "rsc.io/...",
	}
	stillInlined = []string{
		"./sim/internal/ode", "./sim/internal/formula", "./esc/internal/posterior", "./esc/internal/triangle",
		"./esc/internal/gp", "./internal/decay",
		// A study spends its time in these.
		"./sim/internal/plant", "./esc/internal/certify", "./esc/internal/space", "./esc/internal/inforce", "./esc/internal/record",
		"./esc/internal/method", "./esc/internal/method/standard", "./esc/internal/method/algorithm1", "./internal/score",
	}
)

// EngineFlags are those of go build for the engine. The last that matches a package holds.
func EngineFlags() (flags []string) {
	for _, pattern := range notInlined {
		flags = append(flags, "-gcflags="+pattern+"=-l")
	}
	for _, pattern := range stillInlined {
		flags = append(flags, "-gcflags="+pattern+"=")
	}
	return flags
}
