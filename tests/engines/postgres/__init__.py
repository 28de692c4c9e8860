"""What only PostgreSQL needs. tests/conformance/ has what all engines share."""
