"""Records what PySpark gives for each parity case."""
