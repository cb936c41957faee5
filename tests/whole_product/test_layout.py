"""The shape of the package."""

import ast
import graphlib
import re
from collections import Counter, defaultdict
from pathlib import Path

import pytest

import colsurf

PACKAGE = Path(colsurf.__file__).parent
ROOT = Path(__file__).parents[2]
# Each part may import only from those after it.
ORDER = [
    "__main__", "cli", "report", "plot", "summary", "building", "design", "io", "member", "surface",
    "verdict", "query", "mesh", "loads", "section", "display", "response", "makeup", "mechanics", "codes",
    "materials", "geometry",
    "validate", "names", "doubts", "threads", "arrays", "files", "units", "limits", "errors", "version",
]  # fmt: skip


@pytest.fixture(scope="module")
def sources():
    """Each module's part, its path, and every node of its syntax."""
    found = []
    for path in PACKAGE.rglob("*.py"):
        if path != PACKAGE / "__init__.py":
            part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
            tree = ast.parse(path.read_text("utf-8"))
            found.append((part, path, list(ast.walk(tree))))
    return found


def test_imports_point_one_way(sources):
    for part, path, nodes in sources:
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("colsurf"):
                for target in node.module.split(".")[1:2] or [alias.name for alias in node.names]:
                    assert ORDER.index(target) >= ORDER.index(part), f"{path} imports {target}"


def test_only_the_codes_compare_a_codes_name(sources):
    for part, path, nodes in sources:
        for node in nodes if part != "codes" else ():
            if isinstance(node, ast.Compare):
                assert not re.search(r"\b(ACI|SNI|CSA|EN 1992)\b", ast.unparse(node)), path


def test_no_modules_import_each_other_in_a_circle(sources):
    def name_of(path):
        return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")

    imports = {name_of(path): set() for _, path, _ in sources}
    for _, path, nodes in sources:
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("colsurf"):
                for alias in node.names:
                    module = f"{node.module}.{alias.name}"
                    imports[name_of(path)].add(module if module in imports else node.module)
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) >= len(imports)


def test_a_file_name_is_used_once_outside_the_standards_folders(sources):
    names = Counter(path.name for _, path, _ in sources if path.parent.parent.name != "codes")
    assert [name for name, count in names.items() if count > 1] == ["__init__.py"]


def test_each_part_has_a_folder_of_tests_and_a_line_in_the_manual():
    manual = (ROOT / "docs" / "developing.md").read_text("utf-8")
    for part in ORDER[1:]:
        is_folder = (PACKAGE / part).is_dir()
        assert f"`{part}/`" in manual if is_folder else f"`{part}`" in manual
        has_tests = (ROOT / "tests" / part).is_dir()
        assert has_tests or not is_folder or part in ("summary", "display")  # tested with what shows them


def test_every_public_name_loads_and_is_in_the_manual():
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    for name in colsurf.__all__:
        assert getattr(colsurf, name).__doc__
        assert re.search(rf"^\| `{name}\b", page, re.M), name
        assert f"::: colsurf.{name}\n" in page


def test_no_package_reaches_into_anothers_private_names(sources):
    own = defaultdict(set)  # by package: the private names that it defines
    for part, _, nodes in sources:
        for node in nodes:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                own[part].add(node.name)
            elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                own[part].add(node.attr)
    for part, path, nodes in sources:
        for node in nodes:
            if isinstance(node, ast.ImportFrom):
                assert not any(alias.name.startswith("_") for alias in node.names), path
            elif isinstance(node, ast.Attribute) and re.match("_[^_]", node.attr):
                assert node.attr in own[part] | {"_replace", "_asdict", "_fields", "_make", "_actions"}, (
                    f"{path} uses {node.attr}"
                )


def test_nothing_above_the_model_asks_which_law_is_in_use(sources):
    above = ORDER[: ORDER.index("section")]
    for part, path, nodes in sources:
        for node in nodes if part in above else ():
            assert getattr(node, "attr", "") not in ("narrowing", "exponent", "edge"), path
            assert not re.match(r"colsurf.materials.(?!law)", getattr(node, "module", None) or ""), path
