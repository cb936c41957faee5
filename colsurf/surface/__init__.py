"""The `Surface`: how it is built, measured, stored and cached, and how it checks a section's loads."""
