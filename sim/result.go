package sim

import "github.com/kbesc/kbesc/esc"

// Result returns what the readings so far say of the best setting, or nil without any. It
// can take longer than a short run, so a trace has it as End.Result only once this has been
// called at the end, as [Run] does.
func (l *Loop) Result() *esc.Result {
	if l.end == nil {
		return l.controller.Result()
	}
	if l.end.Result == nil {
		end := *l.end // earlier traces share it
		end.Result, l.end = l.controller.Result(), &end
	}
	return l.end.Result
}
