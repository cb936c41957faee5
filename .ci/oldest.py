"""Print a pip constraint for each lower bound in pyproject.toml: `numpy>=2.2` gives `numpy==2.2`."""

import re
import tomllib
from pathlib import Path

_BOUND = re.compile(r"([\w.-]+)(?:\[.*\])?\s*>=\s*([\w.]+)")


def main() -> None:
    settings = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))
    project = settings["project"]
    groups = [
        settings["build-system"]["requires"],
        project["dependencies"],
        *project["optional-dependencies"].values(),
    ]
    for group in groups:
        for requirement in group:
            if ">" not in requirement:
                continue
            found = _BOUND.match(requirement)
            if found is None:
                raise SystemExit(f"cannot tell the oldest version that {requirement!r} allows; use >=")
            name, version = found.groups()
            print(f"{name}=={version}")


if __name__ == "__main__":
    main()
