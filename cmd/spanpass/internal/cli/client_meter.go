package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
)

// logInterval is how often progress is written where it cannot be redrawn.
const logInterval = 2 * time.Second

// meter shows progress on standard error: as a bar on a terminal, and otherwise as a line now and then.
// It is safe for concurrent use.
type meter struct {
	mu     sync.Mutex
	out    io.Writer
	label  string
	done   int64
	total  int64
	bar    *progressbar.ProgressBar
	logged time.Time
}

func newMeter(command *cobra.Command, label string, total int64) *meter {
	m := &meter{out: command.ErrOrStderr(), label: label, total: max(total, 1), logged: time.Now()}
	if file, ok := m.out.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			m.bar = progressbar.NewOptions64(m.total, progressbar.OptionSetWriter(file),
				progressbar.OptionSetDescription(label),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		}
	}
	return m
}

func (m *meter) add(n int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done += n
	switch {
	case m.bar != nil:
		_ = m.bar.Set64(min(m.done, m.total)) // progress that cannot be shown stops no work
	case time.Since(m.logged) >= logInterval:
		m.logged = time.Now()
		fmt.Fprintf(m.out, "%s: %d%%\n", m.label, 100*m.done/m.total)
	}
}

// Write counts bytes.
func (m *meter) Write(data []byte) (int, error) {
	m.add(int64(len(data)))
	return len(data), nil
}

func (m *meter) close() {
	if m != nil && m.bar != nil {
		_ = m.bar.Finish() // progress that cannot be shown stops no work
	}
}
