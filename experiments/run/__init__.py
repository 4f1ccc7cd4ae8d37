"""From cells to records: the runner, and its local and cluster executors."""
