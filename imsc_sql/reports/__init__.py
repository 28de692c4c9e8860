"""The HTML report: what it says (content), how it looks (page/), and its file (document)."""
