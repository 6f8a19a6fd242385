import uuid

import pytest


@pytest.fixture
def table_with(stock, table_name):
    """A function that makes a table with these properties and cells, by Accumulo's own client."""

    def create(properties=None, cells=(), **options):
        stock.create_table(name := table_name(), properties=properties, **options)
        stock.write(name, cells)
        return name

    return create


@pytest.fixture
def namespace_with(stock):
    """A function that makes a namespace whose tables inherit these properties."""
    namespaces, made = stock.client.namespaceOperations(), []

    def create(properties):
        namespaces.create(name := f"n{uuid.uuid4().hex[:10]}")
        made.append(name)
        for key, value in properties.items():
            namespaces.setProperty(name, key, value)
        return name

    yield create
    for name in made:
        for table in stock.list_tables():
            if table.startswith(f"{name}.") and "._graphulo_" not in table:
                stock.drop(table)
