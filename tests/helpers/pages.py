"""Reading a report."""

import html
import re
from pathlib import Path


def text_of(path):
    """A page's words, with a bar between its cells."""
    page = re.sub(r"<img[^>]*>|<style>.*</style>", "", Path(path).read_text("utf-8"), flags=re.S)
    return html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</t[dh]>", "|", page)))
