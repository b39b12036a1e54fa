package sitebuild

// notInlined are the packages that the engine is built without inlining, which makes its
// download a tenth smaller. They arrange, word and draw; the packages that compute keep it.
var notInlined = []string{
	"./render/...", "./internal/...", "./sim", "./esc", "./esc/internal/method/...",
	"./esc/internal/recheck", "./esc/internal/resolve", "./esc/internal/screen",
	"encoding/json", "fmt", "reflect", "time", "gonum.org/v1/gonum/optimize",
}

// engineFlags are those of go build for the engine.
func engineFlags() (flags []string) {
	for _, pattern := range notInlined {
		flags = append(flags, "-gcflags="+pattern+"=-l")
	}
	return flags
}
