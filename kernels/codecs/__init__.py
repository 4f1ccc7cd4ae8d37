"""Between bytes and numbers. Nothing here trusts its input."""
