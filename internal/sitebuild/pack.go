package sitebuild

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"hash/fnv"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/andybalholm/brotli"
)

// An effort says how hard the modules are compressed.
type effort struct{ gzip, brotli int }

var (
	thorough = effort{gzip.DefaultCompression, brotli.BestCompression}
	// quick takes seconds where thorough takes over a minute, and its files are a sixth larger.
	quick = effort{gzip.BestSpeed, 5}
)

// The largest window that brotli allows.
const brotliWindowBits = 24

// cacheLife is how long a compressed module is kept unused.
const cacheLife = 7 * 24 * time.Hour

// These write to memory, which cannot fail.

func gzipped(content []byte, level int) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, level)
	w.Write(content)
	w.Close()
	return packed.Bytes()
}

func gunzipped(packed []byte) []byte {
	r, _ := gzip.NewReader(bytes.NewReader(packed))
	content, _ := io.ReadAll(r)
	return content
}

// A packedText lies deflated inside a script, as a host that does not compress would send all of it
// before the first picture.
type packedText struct {
	Deflated []byte `json:"deflated"`
	Length   int    `json:"length"`
}

func packText(text string) packedText {
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.BestCompression)
	io.WriteString(w, text)
	w.Close()
	return packedText{packed.Bytes(), len(text)}
}

// checksum is FNV-1a, which the page computes too.
func checksum(content []byte) string {
	hash := fnv.New32a()
	hash.Write(content)
	return fmt.Sprintf("%08x", hash.Sum32())
}

// brotlied compresses the contents as one stream, cut after each, so that a later one can refer to
// the code that it shares with an earlier one. The stream is left open: streamEnd closes it at any cut.
func brotlied(contents [][]byte, quality int) (parts [][]byte) {
	var packed bytes.Buffer
	w := brotli.NewWriterOptions(&packed, brotli.WriterOptions{Quality: quality, LGWin: brotliWindowBits})
	for _, content := range contents {
		w.Write(content)
		w.Flush()
		parts = append(parts, bytes.Clone(packed.Bytes()))
		packed.Reset()
	}
	return parts
}

// streamEnd is brotli's empty last block.
const streamEnd = 3

// A cache is a folder of compressed modules, named by their content. Without one, all is compressed anew.
type cache string

func userCache() cache {
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return cache(filepath.Join(dir, "kbesc"))
}

// brotli compresses at a quality, unless the best is there already. Only the best is worth keeping.
func (c cache) brotli(contents [][]byte, quality int) [][]byte {
	if c == "" {
		return brotlied(contents, quality)
	}
	whole := bytes.Join(contents, nil)
	hash := sha256.Sum256(whole)
	path := func(i int) string { return filepath.Join(string(c), fmt.Sprintf("%x-%d.br", hash, i)) }
	parts := make([][]byte, len(contents))
	for i := range parts {
		parts[i], _ = os.ReadFile(path(i))
		os.Chtimes(path(i), time.Time{}, time.Now())
	}
	// Another build may still be writing them, or have left them half written.
	if bytes.Equal(unpacked(parts), whole) {
		return parts
	}
	parts = brotlied(contents, quality)
	if quality == brotli.BestCompression && os.MkdirAll(string(c), 0o755) == nil {
		c.trim()
		for i, part := range parts {
			os.WriteFile(path(i), part, 0o644) // a failure only costs the next build its time
		}
	}
	return parts
}

// unpacked returns nil for parts that are damaged.
func unpacked(parts [][]byte) []byte {
	whole, err := io.ReadAll(brotli.NewReader(bytes.NewReader(append(bytes.Join(parts, nil), streamEnd))))
	if err != nil {
		return nil
	}
	return whole
}

func (c cache) trim() {
	paths, _ := filepath.Glob(filepath.Join(string(c), "*.br"))
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > cacheLife {
			os.Remove(path)
		}
	}
}

// addPacked adds a gzipped file, which frees the host from compression and MIME settings.
func (s site) addPacked(name string, content []byte) {
	s.addWithTwin(name, gzipped(content, gzip.BestCompression))
}

// addWithTwin adds a file and its twin as a script, which frees the host from CORS settings.
func (s site) addWithTwin(name string, content []byte) {
	s[name], s[name+".js"] = content, handOver(name, quoted(content))
}

func quoted(content []byte) []byte {
	return fmt.Appendf(nil, "%q", base64.StdEncoding.EncodeToString(content))
}

// handOver returns a script that leaves a value on its own element.
func handOver(name string, value []byte) []byte {
	return fmt.Appendf(nil, "(document.currentScript.kbescFiles??={})[%q]=%s;\n", name, value)
}
