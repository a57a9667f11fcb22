package sim

import "context"

// Reset returns to the start, and forgets the outcomes fixed by
// [Simulator.Choose] and the measurements made by [Simulator.Measure].
func (s *Simulator) Reset(ctx context.Context) error {
	if err := s.Seek(ctx, 0); err != nil {
		return err
	}
	clear(s.chosen)
	for {
		undone, err := s.Unmeasure(ctx)
		if !undone || err != nil {
			s.asked = 0
			return err
		}
	}
}
