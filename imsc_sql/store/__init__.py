"""The model's tables in the schema imsc. docs/storage.md describes the format."""
