import json
from typing import NamedTuple

import pytest

from forecasting.cli import main


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        assert (self.status, self.out, len(self.err.splitlines())) == (2, "", 1)
        return self.err


@pytest.fixture
def pinkcast(capsys):
    return lambda *words: Result(main([str(word) for word in words]), *capsys.readouterr())
