"""One function for each public name."""
