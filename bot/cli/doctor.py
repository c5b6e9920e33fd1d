"""`opsroom doctor`: the faults that can be found without sending a page, each with its remedy."""

import asyncio
from json import dumps

from typer import Exit, Typer

from bot.cli.common import archive, is_missing, on_data
from bot.cli.options import Json, Lang, terminal
from bot.service.examination import Examiner
from domain.status.findings import Finding
from domain.text import Text, labelled, spaced

app = Typer()


@app.command()
def doctor(json: Json = False, lang: Lang = None) -> None:
    """Check tokens, scopes, rooms, people, the rota, the disk and backups. Exits 1 on a problem."""
    terminal().speak(lang)
    examiner = Examiner(terminal().settings, archive())
    if is_missing(terminal().location(making=False)):
        findings = asyncio.run(examiner.without_data(terminal().plan()))
    else:
        findings = on_data(examiner.findings, as_stored=True)
    for each in findings:
        terminal().say([_as_json(each)] if json else _in_words(each))
    if any(each.problem for each in findings):
        raise Exit(1)


def _as_json(finding: Finding) -> str:
    worded = {name: each and terminal().writer.text(each) for name, each in vars(finding).items()}
    return dumps({"ok": finding.problem is None, **worded}, ensure_ascii=False)


def _in_words(finding: Finding) -> list[Text]:
    remedy = [spaced("   →", finding.remedy)] if finding.remedy else []
    if finding.advice:
        return [spaced("⚠️", labelled(finding.subject, finding.advice)), *remedy]
    if finding.problem is None:
        return [spaced("✅", finding.subject)]
    return [spaced("❌", labelled(finding.subject, finding.problem)), *remedy]
