"""The code that runs in child processes and takes the measurements."""
