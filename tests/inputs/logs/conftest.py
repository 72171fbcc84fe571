import pytest


@pytest.fixture
def fit(cli, write):
    return lambda content, *flags: cli("fit", write("log.csv", content), "--json", *flags)
