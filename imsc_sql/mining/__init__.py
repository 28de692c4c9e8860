"""IMSC: thresholds and CPT, the level loop, and the reserve. docs/algorithm.md explains it."""
