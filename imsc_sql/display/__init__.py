"""How things look to people, in a terminal or a notebook. Users' text stays text."""
