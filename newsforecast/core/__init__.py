"""What every stage shares: the snapshot, the series catalogue, months, holidays, notes and the runner."""
