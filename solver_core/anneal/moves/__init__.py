"""Changes to a plan: ruin, recreate and exchanges, each made as a transaction."""
