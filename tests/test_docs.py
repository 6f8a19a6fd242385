"""The manual's examples run, its links lead somewhere, and its reference is current."""

import doctest
import importlib
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from graphulo_client._plan.optimizer.rules import RULES
from graphulo_client._plan.optimizer.rules.keeping import KEEPING
from scripts import reference

ROOT = Path(__file__).resolve().parents[1]
MANUAL = sorted(ROOT.glob("docs/*.md"))
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", ROOT / "examples/README.md", *MANUAL]
}
# The reference's examples are those of the docstrings.
PAGES_WITH_EXAMPLES = [
    name
    for name, text in PAGES.items()
    if re.search(r"^>>> |^```console", text, re.MULTILINE) and name != "docs/reference.md"
]
MODULES_WITH_EXAMPLES = sorted(
    ".".join(path.relative_to(ROOT).with_suffix("").parts)
    for path in (ROOT / "graphulo_client").rglob("*.py")
    if ">>>" in path.read_text(encoding="utf-8")
)
NEEDS_A_DOWNLOAD = "## A larger graph"
CODE_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@pytest.fixture
def reader(db, tmp_path, monkeypatch):
    """A directory with the examples in it, and the virtual environment active."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    before = set(db.tables())
    yield tmp_path
    for table in set(db.tables()) - before:
        db.drop(table)


def shell(line):
    command = ["bash", "-o", "pipefail", "-c", line]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    print(done.stdout + done.stderr, end="")


def assert_examples_hold(name, text):
    def as_doctest(block):
        language, code = block.groups()
        if language == "console":
            code = re.sub(r"(?m)^\$ (.*)", lambda line: f">>> shell({line[1]!r})", code)
        return f"\n{code}"

    session = CODE_BLOCK.sub(as_doctest, text)
    test = doctest.DocTestParser().get_doctest(session, {"shell": shell}, name, name, 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, attempted = doctest.DocTestRunner(verbose=False, optionflags=flags).run(test)
    assert (failed, attempted > 0) == (0, True)


def test_the_readmes_program_prints_what_its_comments_say(reader, capsys):
    blocks = CODE_BLOCK.findall(PAGES["README.md"])
    (program,) = (code for language, code in blocks if language == "python")
    exec(program, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", program) != []


@pytest.mark.parametrize("page", PAGES_WITH_EXAMPLES)
def test_the_manuals_examples(reader, page):
    assert_examples_hold(page, PAGES[page].partition(NEEDS_A_DOWNLOAD)[0])


@pytest.mark.ci
def test_the_tutorials_larger_graph(shared_data, reader):
    (reader / "facebook_combined.txt.gz").symlink_to(shared_data / "snap/facebook_combined.txt.gz")
    page = "docs/tutorial.md"
    assert_examples_hold(page, PAGES[page].partition(NEEDS_A_DOWNLOAD)[2])


@pytest.mark.parametrize("module", MODULES_WITH_EXAMPLES)
def test_the_docstrings_examples(db, module):
    failed, attempted = doctest.testmod(importlib.import_module(module), extraglobs={"db": db})
    assert (failed, attempted > 0) == (0, True)


def test_the_reference_is_current():
    is_current = PAGES["docs/reference.md"] == reference.reference()
    assert is_current, "Run scripts/generate-reference."


def links_of(text):
    prose = re.sub(r"`[^`]*`", "", CODE_BLOCK.sub("", text))
    return re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose)


def test_the_contributors_examples_are_the_real_code():
    sources = [*ROOT.glob("graphulo_client/**/*.py"), *ROOT.glob("iterators-java/*/src/**/*.java")]
    real = {line.strip() for file in sources for line in file.read_text().splitlines()}
    page = (ROOT / "docs/contributing.md").read_text()
    shown = "".join(re.findall(r"```(?:python|java)(.*?)```", page, re.DOTALL)).splitlines()
    assert {line.strip() for line in shown} - real <= {"..."}
    assert len(shown) > 20


def test_the_engines_page_names_every_rule():
    rules = [rule.name for rule in RULES] + [rule.__name__ for rule in KEEPING]
    page = (ROOT / "docs/engine.md").read_text()
    assert [name for name in rules if f"`{name}`" not in page] == []


def anchors_of(path):
    text = CODE_BLOCK.sub("", path.read_text(encoding="utf-8"))
    headings = re.findall(r"(?m)^#+ (.*)", text)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    broken = []
    for file, anchor in links_of(PAGES[page]):
        target = (ROOT / page).parent / file if file else ROOT / page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append((file, anchor))
    assert broken == []


def test_the_readme_lists_every_page():
    assert set(MANUAL) <= {ROOT / file for file, _ in links_of(PAGES["README.md"])}
