"""The tests, laid out like colsurf/. This is a package, so that `tests.io` never hides the standard `io`."""
