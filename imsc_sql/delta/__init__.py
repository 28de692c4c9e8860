"""From the lines of a source and a model to the baskets that are added and removed."""
