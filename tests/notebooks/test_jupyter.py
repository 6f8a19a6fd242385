"""The example notebook runs in a real kernel, where work that lasts shows a progress bar."""

import nbformat
import pytest
from nbclient import NotebookClient

from tests.support.command import ROOT

NOTEBOOK = ROOT / "examples" / "tour.ipynb"

# The bar waits for work to last, and then redraws only so often.
WATCHED_WORK = """
from graphulo_client import _notebook
_notebook._DELAY_SECONDS = _notebook._REFRESH_SECONDS = 0
with graphulo.connect() as db:
    db.read({path!r}).T.nnz
"""


@pytest.fixture(scope="module")
def executed(db, tmp_path_factory):
    """The notebook's cells, and the HTML of every output as it was sent, even if later replaced."""
    path = tmp_path_factory.mktemp("jupyter") / "<script>.csv"
    path.write_text("a,b\nb,c\n")
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(WATCHED_WORK.format(path=str(path))))
    sent = []

    class Client(NotebookClient):
        def process_message(self, message, cell, index):
            sent.append(message["content"].get("data", {}).get("text/html", ""))
            return super().process_message(message, cell, index)

    before = db.tables()
    Client(notebook, resources={"metadata": {"path": NOTEBOOK.parent}}).execute()
    assert db.tables() == before
    return [cell for cell in notebook.cells if cell.cell_type == "code"], sent


def test_it_is_stored_without_outputs():
    cells = nbformat.read(NOTEBOOK, as_version=4).cells
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)


@pytest.mark.ci
def test_it_shows_tables_plans_and_each_picture_once(executed):
    outputs = [output for cell in executed[0] for output in cell.outputs]
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    forms = [output.get("data", {}) for output in outputs]
    assert sum("image/png" in each for each in forms) == 4
    assert sum("<table" in each.get("text/html", "") for each in forms) >= 3
    texts = [each.get("text/plain", "") for each in forms]
    assert any(text.startswith("Step 1\n") and "Estimate" in text for text in texts)
    assert any(text.split()[:2] == ["Step", "Seconds"] for text in texts)


@pytest.mark.ci
def test_a_bar_shows_the_work_and_goes_when_the_cell_ends(executed):
    cells, sent = executed
    bars = [html for html in sent if "<progress" in html]
    assert any("Reading &lt;script&gt;.csv" in html for html in bars)
    assert any("Computing the transpose" in html and 'value="' in html for html in bars)
    assert [output.data["text/html"] for output in cells[-1].outputs] == [""]
