"""From curves and parts to the plan of a sheet. It knows no file format: writers only write it."""
