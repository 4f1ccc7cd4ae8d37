"""The asv suite, and the script that measures the speed targets."""
