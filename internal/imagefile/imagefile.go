// Package imagefile writes a scene to a file as SVG, PNG or PDF. Only the command links it.
package imagefile

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/render/svg"
)

// PixelsPerInch is the size of a CSS pixel, in which scenes are measured.
const PixelsPerInch = 96

// An Image is a scene, played to its end, on a sheet of some size in CSS pixels.
type Image struct {
	Scene         scene.Scene
	Width, Height float64
	Title         string
	// DPI is a PNG's pixels to the inch; 0 is 300, for print.
	DPI float64
}

var encoders = map[string]func(Image) ([]byte, error){
	".svg": func(i Image) ([]byte, error) { return []byte(i.SVG()), nil },
	".png": encodePNG,
	".pdf": encodePDF,
}

// SVG returns the image as text.
func (i Image) SVG() string { return svg.Write(&i.Scene, 1, i.Width, i.Height, i.Title) }

func (i Image) dpi() float64 { return cmp.Or(i.DPI, 300) }

// CheckName refuses a file whose ending names no format. Call it before the work of drawing.
func CheckName(path string) error {
	if encoders[strings.ToLower(filepath.Ext(path))] == nil {
		return fmt.Errorf("%q must end in .svg, .png or .pdf", path)
	}
	return nil
}

// Write stores an image in the format of the file's ending. If it cannot be encoded, the file is left alone.
func Write(path string, image Image) error {
	if err := CheckName(path); err != nil {
		return err
	}
	encoded, err := encoders[strings.ToLower(filepath.Ext(path))](image)
	if err != nil {
		return err
	}
	return os.WriteFile(path, encoded, 0o644)
}
