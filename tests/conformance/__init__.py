"""One set of tests for every engine. Each file in backends/ adapts one engine to it."""
