"""The `haiso` command."""
