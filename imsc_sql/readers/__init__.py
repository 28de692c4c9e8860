"""Reading a model: one definition of each reader serves Python, SQL and the command line."""
