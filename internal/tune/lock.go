package tune

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/gofrs/flock"
)

// lock holds a file beside the log, since an editor may replace the log itself. The
// system lets go of it when the process dies, so one that is left over does no harm.
func lock(path string) (unlock func(), err error) {
	for {
		file := flock.New(path, flock.SetPermissions(0o666))
		locked, err := file.TryLock()
		if fault, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, fmt.Errorf("cannot write in its folder: %w", fault.Err)
		} else if err != nil {
			return nil, err
		}
		if !locked {
			return nil, errors.New("another kbesc tune is using this log")
		}
		held, err := file.Stat()
		if err != nil {
			return nil, errors.Join(err, file.Close())
		}
		// The one before may have removed the file between its opening here and its locking.
		if named, err := os.Stat(path); err == nil && os.SameFile(held, named) {
			return func() {
				removed := os.Remove(path) == nil
				file.Close()
				if !removed { // Windows removes no open file
					_ = os.Remove(path)
				}
			}, nil
		}
		file.Close()
	}
}
