"""Tests that belong to no one package: the manual, the layout, the interface and published results."""
