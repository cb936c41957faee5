"""The `Section`, and what its design code says of it: rules, detailing limits and doubts."""
