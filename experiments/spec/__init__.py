"""From a TOML spec to its cells."""
