"""Among the modules of one folder, imports point one way. A folder's own file stands for it."""

import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def flattened(tree):
    """The paths of a `use` tree."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        paths = ",".join(group[1] + item for item in group[2].split(",") if item)
        tree = tree[: group.start()] + paths + tree[group.end() :]
    return [path.split("::") for path in tree.split(",")]


def rust_paths(folder):
    """For each module outside the tests, the paths that it names, from the crate's root."""
    files = {}
    for file in folder.rglob("*.rs"):
        parts = file.relative_to(folder).with_suffix("").parts
        if "tests" not in parts and parts != ("main",):
            files[tuple(part for part in parts if part not in ("mod", "lib"))] = file
    named = {}
    for module, file in files.items():
        code = re.sub(r"//.*|#\[cfg\(test\)\]\n(mod|impl)\b.*\{\n(.*\n)*?\}", "", file.read_text())
        uses = r"\buse\s+([^;<]+);"
        trees = [re.sub(r"\s+as\s+\w+|\s", "", tree) for tree in re.findall(uses, code)]
        rest = re.sub(uses + r"|pub\(in [\w:]+\)", "", code)
        named[module] = []
        for path in flattened(",".join(trees + re.findall(r"\b(?:crate|super)(?:::\w+)+", rest))):
            if path[0] == "crate":
                named[module].append(tuple(path[1:]))
            elif (ups := path.count("super")) or (*module, path[0]) in files:
                named[module].append((*module[: len(module) - ups], *path[ups:]))
    return named


def rust_imports(folder):
    named = rust_paths(folder)

    def home(path):
        module = next(path[:k] for k in range(len(path), -1, -1) if path[:k] in named)
        for name in path[len(module) :][:1]:
            for source in named[module]:
                if source[-1] == name and source[:-1] != module:
                    return home(source)
        return module

    return {module: {home(path) for path in paths} for module, paths in named.items()}


def python_imports(folder):
    def imported(file):
        found = re.findall(
            r"from (?:\.|geodesic_voronoi\.?)(\w*) import \(?([\w\s,]+)", file.read_text()
        )
        return {
            (name,)
            for first, rest in found
            for name in [first] * bool(first) or re.findall(r"\w+", rest)
        }

    return {(file.stem,): imported(file) for file in folder.glob("*.py")}


def circle(imports):
    graph = defaultdict(set)
    for module, targets in imports.items():
        for target in targets:
            for depth, (mine, theirs) in enumerate(zip(module, target, strict=False), 1):
                if mine != theirs:
                    graph[module[:depth]].add(target[:depth])
                    break
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return ["::".join(module) for module in reversed(error.args[1])]
    return None


@pytest.mark.parametrize("crate", sorted(path.name for path in (ROOT / "crates").iterdir()))
def test_no_rust_module_imports_one_that_imports_it(crate):
    assert circle(rust_imports(ROOT / "crates" / crate / "src")) is None


def test_no_python_module_imports_one_that_imports_it():
    imports = python_imports(ROOT / "python" / "geodesic_voronoi")
    assert any(imports.values())
    assert circle(imports) is None


def test_a_circle_through_a_re_export_is_found(tmp_path):
    (tmp_path / "lib.rs").write_text("mod a;\nmod b;\npub use a::A;\n")
    (tmp_path / "a.rs").write_text("use crate::{b::{B, C}};\n")
    (tmp_path / "b.rs").write_text("use super::A;\n")
    assert set(circle(rust_imports(tmp_path))) == {"a", "b"}
