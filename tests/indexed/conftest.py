import pytest

from tests.support.forms import FORMS, in_form


@pytest.fixture(scope="module", params=FORMS)
def form(request, stock):
    with in_form(request.param, stock):
        yield request.param
