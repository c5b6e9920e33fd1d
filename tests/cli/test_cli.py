import json
from importlib import metadata
from pathlib import Path

import pytest

from bot.drill.script import shipped
from tests.support.standins.slack_rules import check_manifest

SCRIPT = """
clock 2026-12-20 06:00 Asia/Jerusalem      # the start
person field liaison fa hospitals          # a comment
person duty oncall he
field: /issue hospitals Ward # 3 has no fuel
wait 3h59m
down 20m
duty taps 1
"""


def test_classify_prints_the_level_and_the_values_used(cli):
    [record] = cli("classify", "--deaths", "۱۲۰", "--loss", "5,000", "--json").records
    assert record["level"] == "E2"
    assert record["values"] == {
        **{"deaths": 120, "injured": None, "affected": None, "loss": 5000},
        **{"counties": None, "provinces": None, "magnitude": None},
    }


def test_classify_with_nothing_known_has_no_level(cli):
    assert cli("classify", "--deaths", "unknown", "--json").records[0]["level"] is None


def test_classify_speaks_the_language_asked_for(cli):
    assert "نارنجی" in cli("classify", "--lang", "fa", "--counties", "2").out


@pytest.mark.parametrize("value", ["-5", "12.5", "banana", ""])
def test_classify_refuses_what_it_cannot_read(cli, value):
    result = cli("classify", f"--deaths={value}")
    assert (result.code, result.out) == (2, "")
    assert result.err.startswith("deaths: ")


def test_init_writes_a_plan_and_never_overwrites_one(cli):
    assert cli("init", "--timezone", "Asia/Tehran", "--languages", "fa,en").code == 0
    written = Path("opsroom-data/plan.toml").read_text()
    assert 'timezone = "Asia/Tehran"' in written
    assert cli("init").code == 2
    assert Path("opsroom-data/plan.toml").read_text() == written


def test_a_bad_plan_gets_one_sentence(cli):
    Path("opsroom-data").mkdir()
    Path("opsroom-data/plan.toml").write_text('timezone = "Mars"')
    result = cli("run")
    assert result.code == 2
    # On PostgreSQL it first looks for a stored plan, and logs that it has connected.
    [sentence] = [each for each in result.err.splitlines() if '"level": "info"' not in each]
    assert "plan.toml: timezone is wrong" in sentence


def test_the_manifest_takes_another_command(cli):
    manifest = json.loads(cli("slack-manifest", "--command", "eoc", "--lang", "he").out)
    assert check_manifest(manifest) == []
    assert manifest["features"]["slash_commands"][0]["command"] == "/eoc"


def test_invite_ends_with_the_bare_code_and_refuses_an_unknown_role(cli):
    result = cli("invite", "--role", "liaison", "--desk", "hospitals", "--uses", "3")
    assert "for 3 people" in result.out
    assert result.out.splitlines()[-1].isalnum()
    assert "“boss” is not a role" in cli("invite", "--role", "boss").err


def test_a_drill_prints_one_object_for_each_message(cli):
    Path("mine.drill").write_text(SCRIPT)
    records = cli("drill", "mine.drill", "--json").records
    pages = [each for each in records if each["kind"] == "escalation"]
    assert [(each["to"], each["at"], each["ref"], each["edit"]) for each in pages] == [
        ("#ops", "2026-12-20T10:19:00+02:00", "HOS-1", False),
        ("duty", "2026-12-20T10:19:00+02:00", "HOS-1", False),
    ]
    assert "Ward # 3 has no fuel" in pages[0]["text"]
    assert pages[0]["buttons"][0] == "Acknowledge"
    assert any(each["edit"] and each["to"] == "#ops" for each in records)
    assert not Path("opsroom-data").exists()


@pytest.mark.parametrize("name", shipped())
def test_a_shipped_drill_plays_without_a_refusal(cli, name):
    result = cli("drill", name, "--json")
    assert result.code == 0
    assert len(result.records) > 10
    assert [each for each in result.records if each["kind"] == "refusal"] == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("wait soon", "duration"),
        ("dance", "is not a step"),
        ("nobody: hello", "“nobody” is not one of the choices"),
        ("field taps 3", "sees no button"),
        ("person x boss en", "“boss” is not a role"),
        ("clock 2026-12-20 06:00 UTC", "before any other step"),
        ("clock 2026-13-20 06:00 UTC", "as a time"),
    ],
)
def test_a_slip_in_a_script_names_its_line(cli, line, cause):
    Path("bad.drill").write_text(f"person field liaison en\n{line}")
    result = cli("drill", "bad.drill")
    assert result.code == 2
    assert result.err.startswith("Line 2: ")
    assert cause in result.err


def test_a_drill_with_no_script_is_interactive(cli):
    result = cli("drill", typed="/issue hospitals No fuel\nnonsense taps\nwait 4h\nduty taps 1\n")
    assert result.code == 0
    assert "Acknowledged by duty" in result.out


def test_keys_are_made_listed_and_revoked(cli):
    assert len(cli("keys", "new", "Dispatch", "--scope", "read").out.splitlines()[-1]) == 40
    assert "KEY-1 · Dispatch · read" in cli("keys", "list").out
    assert cli("keys", "new", "Sly", "--scope", "session").code == 2
    assert [cli("keys", "revoke", "key1").code for _time in range(2)] == [0, 2]


def test_one_slack_token_alone_names_the_other(cli, monkeypatch):
    monkeypatch.setenv("SLACK_BOT_TOKEN", "xoxb-1")
    assert "SLACK_APP_TOKEN is not set" in cli("run").err


def test_it_says_its_version(cli):
    assert cli("--version").out == f"opsroom {metadata.version('opsroom')}\n"
