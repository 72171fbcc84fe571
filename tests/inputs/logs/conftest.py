import re
import shlex

import pytest


@pytest.fixture
def fit(cli, write):
    return lambda content, *flags: cli("fit", write("log.csv", content), "--json", *flags)


@pytest.fixture
def follow(fit):
    """Run `fit`, expect a refusal, and run it again with the options copied from its fix."""

    def again(content, *flags, offer):
        refused = fit(content, *flags)
        assert (refused.code, refused.out) == (2, ""), refused.err
        offered = re.search(offer, refused.err.partition("Fix:")[2])
        assert offered, refused.err
        return fit(content, *flags, *shlex.split(offered[0]))

    return again
