"""What a plan says in words: why a stop is left out, why an aspiration is out of reach, and what deserves a look."""
