"""Writes the tables of provisions in docs/codes.md from the codes' own modules. A test keeps them in step."""

import re
from pathlib import Path

from colsurf import get_code
from colsurf.summary.section_tables import provisions

PAGE = Path(__file__).parents[1] / "docs/codes.md"


def filled(page: str) -> str:
    """Each table follows a comment that names its code."""

    def table(match: re.Match[str]) -> str:
        header, rows, *_ = provisions(get_code(match[1]))
        for row in rows:
            row[2] = re.sub(r"(\w+)", r"`\1`", row[2])
        lines = ("| " + " | ".join(row) + " |\n" for row in (header, ["---"] * len(header), *rows))
        return f"<!-- provisions of {match[1]} -->\n\n{''.join(lines)}"

    return re.sub(r"<!-- provisions of (.*) -->\n(?:\n(?:\|.*\n)+)?", table, page)


if __name__ == "__main__":
    PAGE.write_text(filled(PAGE.read_text("utf-8")), "utf-8")
