"""What a section is made of: its shape, regions, bars and materials, each checked as it is read."""
