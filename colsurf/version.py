"""The release number."""

VERSION = "0.5.2"
