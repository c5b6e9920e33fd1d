"""Reports, their files as approved, and what the specialist groups add to them."""

from collections.abc import Mapping

from domain.reports.papers import Contribution, FiledReport, ReportKind
from domain.text import Language
from storage.sql import Repository, Table

_REPORTS = Table("reports", FiledReport, key="ref", nested=("paper", "facts", "asked_by"))
_CONTRIBUTIONS = Table("contributions", Contribution, key="id")


class Reports(Repository):
    async def save(self, report: FiledReport) -> None:
        stored = await self.get(report.ref)
        if stored and stored.approved_at:
            raise ValueError(f"{report.ref} is approved, and cannot change")
        await _REPORTS.save(self._sql, report)

    async def get(self, ref: str) -> FiledReport | None:
        return await _REPORTS.find(self._sql, "WHERE ref = ?", ref)

    async def of(self, subject: str) -> list[FiledReport]:
        clause = "WHERE subject = ? ORDER BY kind, number"
        return await _REPORTS.select(self._sql, clause, subject)

    async def latest(self, subject: str, kind: ReportKind, *, approved: bool) -> FiledReport | None:
        clause = (
            "WHERE subject = ? AND kind = ? "
            f"AND approved_at IS {'NOT NULL' if approved else 'NULL'} ORDER BY number DESC LIMIT 1"
        )
        return await _REPORTS.find(self._sql, clause, subject, kind)

    async def save_files(self, ref: str, pages: Mapping[Language, str]) -> None:
        statement = "INSERT INTO report_files (ref, language, html) VALUES (?, ?, ?)"
        await self._sql.run_many(statement, [(ref, *each) for each in pages.items()])

    async def files(self, ref: str) -> dict[Language, str]:
        rows = await self._sql.all("SELECT language, html FROM report_files WHERE ref = ?", ref)
        return {Language(row["language"]): row["html"] for row in rows}

    async def save_contribution(self, contribution: Contribution) -> None:
        await _CONTRIBUTIONS.save(self._sql, contribution)

    async def contribution(self, number: int) -> Contribution | None:
        return await _CONTRIBUTIONS.find(self._sql, "WHERE id = ?", number)

    async def contributions(self, incident_ref: str) -> list[Contribution]:
        return await _CONTRIBUTIONS.select(
            self._sql, "WHERE incident_ref = ? ORDER BY id", incident_ref
        )
