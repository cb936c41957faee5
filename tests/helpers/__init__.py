"""What the tests share. Fixtures are in conftest.py."""
