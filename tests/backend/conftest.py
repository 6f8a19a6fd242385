import networkx as nx
import pytest


@pytest.fixture
def configured(db):
    """Ordinary graphs go to the tests' connection."""
    with nx.config.backends.graphulo(database=db):
        yield
