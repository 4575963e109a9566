import socket

import pytest


def test_json_is_in_fish(pinkcast):
    result = pinkcast("preseason", "--model", "m13a", "--json").json
    assert (result["year"], result["model"]) == (2026, "m13a")
    assert result["median"] == pytest.approx(18.40e6, abs=1e4)
    expected = {"forecast": 19.3e6, "lower": 12.6e6, "upper": 29.8e6}
    assert result["agency"] == pytest.approx(expected, abs=5e4)


def test_text_reads_as_a_sentence_and_notices_go_aside(pinkcast):
    result = pinkcast("preseason")
    assert "19.6 million fish" in result.out
    assert "m2 uses the Icy Strait survey temperature, June–July" in result.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--year", "2027"], "needs the 2026 juvenile survey"),
        (["--year", "soon"], "not a four-digit year"),
        (["--model", "m0"], "no model 'm0'"),
        (["--region", "Yakutat"], "invalid choice"),
    ],
)
def test_bad_input(pinkcast, words, cause):
    assert cause in pinkcast("preseason", *words).refusal


def test_a_busy_port_is_named(pinkcast):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in pinkcast("--port", port, "--no-browser").refusal
