"""A grid of states as a solid that rays can be crossed with. `colsurf.mechanics` explains the words."""
