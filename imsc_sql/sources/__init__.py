"""From a user's table, file or frame to lines, and from lines to what has changed."""
