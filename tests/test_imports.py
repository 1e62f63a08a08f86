"""No module imports itself by way of others, even late or only for types."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import tuikkc


def imports_by_module(package):
    """A package's `__init__` counts where a name is taken from it."""
    sources = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path
        for path in package.rglob("*.py")
    }
    modules = {name.removesuffix(".__init__") for name in sources}
    graph = {}
    for name, path in sources.items():
        named = set()
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                named |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                above = name.split(".")[: -node.level] if node.level else []
                source = ".".join(filter(None, [*above, node.module]))
                members = (f"{source}.{alias.name}" for alias in node.names)
                named |= {member if member in modules else source for member in members}
        graph[name.removesuffix(".__init__")] = named & modules
    return graph


def test_no_module_imports_itself_by_way_of_others():
    graph = imports_by_module(Path(tuikkc.__file__).parent)
    graph["tuikkc"] = set()  # its public names are loaded on first use, from all over the package
    TopologicalSorter(graph).prepare()


@pytest.mark.parametrize(
    "way_back",
    [
        "def late():\n    import pack.a",
        "if TYPE_CHECKING:\n    from pack.a import A",
        "from . import a",
    ],
)
def test_every_form_of_import_is_followed(tmp_path, way_back):
    (tmp_path / "pack").mkdir()
    (tmp_path / "pack" / "a.py").write_text("from pack import b")
    (tmp_path / "pack" / "b.py").write_text(way_back)
    with pytest.raises(CycleError):
        TopologicalSorter(imports_by_module(tmp_path / "pack")).prepare()
