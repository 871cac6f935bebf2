"""The running process: its interrupts, its progress bar, its cores and its workers."""
