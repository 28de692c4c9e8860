"""The statements and the prompt of `imsc sql`."""
