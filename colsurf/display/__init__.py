"""How a section shows itself in a terminal or a notebook: one line of words, and a small picture."""
