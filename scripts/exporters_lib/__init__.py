"""Makes test models with the exporters of other libraries, and records their predictions."""
