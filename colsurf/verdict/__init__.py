"""What every check gives: a typed result, and the findings that stand beside it."""
