"""The command line: `main` gathers the `commands`."""
