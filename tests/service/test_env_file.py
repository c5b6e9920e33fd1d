from pathlib import Path

import pytest

from bot.settings import Settings

TOKEN, PLACE = "TELEGRAM_BOT_TOKEN=1:a\r\n", "OPSROOM_DATA=חדר מצב\r\n"


@pytest.fixture(autouse=True)
def only_the_file(monkeypatch):
    monkeypatch.delenv("OPSROOM_DATA", raising=False)


@pytest.mark.parametrize(
    "content",
    [
        (TOKEN + PLACE).encode("utf-8-sig"),
        (TOKEN + PLACE).encode("utf-16"),
        ("\ufeff" + TOKEN + PLACE).encode("utf-16-be"),
        (TOKEN + PLACE).encode("windows-1255"),
        TOKEN.encode() + PLACE.encode("utf-16-le"),
        TOKEN.encode("utf-16") + PLACE.encode(),
        "# 設定\n".encode("cp932") + b"OTHER=\xe9\n" + (TOKEN + PLACE).encode(),
    ],
)
def test_it_loads_however_it_was_saved(content):
    Path(".env").write_bytes(content)
    settings = Settings()
    assert (settings.telegram_token(), settings.opsroom_data.name) == ("1:a", "חדר מצב")


def test_the_environment_comes_before_it(monkeypatch):
    Path(".env").write_text(TOKEN)
    monkeypatch.setenv("TELEGRAM_BOT_TOKEN", "2:b")
    assert Settings().telegram_token() == "2:b"


def test_a_value_whose_encoding_cannot_be_told_is_not_guessed(cli):
    Path(".env").write_bytes(b"OPSROOM_DATA=\xe4\xe5\n")
    result = cli("classify", "--deaths", "1")
    assert result.code == 2
    assert "OPSROOM_DATA in .env cannot be read" in result.err
