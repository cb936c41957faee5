"""Each clause by itself. Nothing here builds a section or uses conftest.py."""
