"""Makes `summary.json` and `fields.nc` from the phases of a run."""
