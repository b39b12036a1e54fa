package svg

import (
	"fmt"
	"strings"

	"github.com/kbesc/kbesc/internal/outline"
	"github.com/kbesc/kbesc/render/scene"
)

// writeField paints, from the lowest level up, the region at or above each level.
func writeField(b *strings.Builder, f *scene.Field, plot scene.Rect) {
	for k, loops := range outline.OfBands(f, plot) {
		var d strings.Builder
		for _, loop := range loops {
			d.WriteString(path(loop) + "Z")
		}
		if d.Len() > 0 {
			fmt.Fprintf(b, `<path d="%s" fill-rule="evenodd"%s%s stroke-width="%g"/>`+"\n", d.String(), paint("fill", f.Colors[k]), paint("stroke", f.Line), outline.IsoLine)
		}
	}
}
