"""What the command line and the report both tell a person, as sentences and tables of text."""
