"""Keeps the import paths of released versions working. Our own code never uses them."""

import importlib
import sys
from collections.abc import Sequence
from functools import partial
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

# Each old path, with the modules that now hold its names. An old package has none.
MOVED: dict[str, str] = {
    "bot.backups": "bot.service.backups",
    "bot.browser": "bot.browser.channel",
    "bot.courier": "bot.delivery.courier",
    "bot.holds": "bot.delivery.retries",
    "bot.logs": "bot.service.logs",
    "bot.monitor": "bot.service.monitor",
    "bot.pacing": "bot.delivery.pacing",
    "bot.pages": "bot.delivery.pages",
    "bot.parcels": "bot.delivery.next_request",
    "bot.service": "bot.service.lifetime",
    "bot.standby": "bot.service.standby",
    "bot.terminal": "bot.cli.terminal",
    "domain.action_cards": "domain.hospital.action_cards",
    "domain.alerts": "domain.feed_alerts.alerts",
    "domain.cadence": "domain.incident.cadence",
    "domain.callouts": "domain.hospital.callouts",
    "domain.codes": "domain.people.codes",
    "domain.deliveries": "domain.messaging.deliveries",
    "domain.distribution": "domain.headquarters.distribution",
    "domain.findings": "domain.status.findings",
    "domain.geography": "domain.feed_alerts.geography",
    "domain.hospital_places": "domain.hospital.places",
    "domain.incidents": "domain.incident.records",
    "domain.level_report": "domain.incident.level_report",
    "domain.level_tasks": "domain.incident.level_tasks",
    "domain.levels": "domain.incident.levels",
    "domain.news": "domain.incident.news",
    "domain.notices": "domain.feed_alerts.notices",
    "domain.passes": "domain.people.access_keys",
    "domain.people": "domain.people.members",
    "domain.plan": "domain.plan.schema",
    "domain.plan_names": "domain.plan.names",
    "domain.plan_parts": "domain.plan.sections",
    "domain.plan_text": "domain.plan.parsing",
    "domain.platforms": "domain.messaging.platforms",
    "domain.plausibility": "domain.incident.plausibility",
    "domain.pursuits": "domain.messaging.fallback",
    "domain.reports": "domain.reports.papers",
    "domain.returns": "domain.reports.submissions",
    "domain.roster": "domain.people.roster",
    "domain.sites": "domain.alarms",
    "domain.situation": "domain.incident.situation",
    "domain.sources": "domain.feed_alerts.sources",
    "domain.transcripts": "domain.messaging.transcripts",
    "domain.vitals": "domain.status.vitals",
    "domain.webhooks": "domain.messaging.webhooks",
    "handlers.alerts": "",
    "handlers.alerts.intake": "handlers.feed_alerts.intake",
    "handlers.alerts.notices": "handlers.feed_alerts.notices",
    "handlers.alerts.revising": "handlers.feed_alerts.revising",
    "handlers.alerts.sources": "handlers.feed_alerts.sources",
    "handlers.attachments": "handlers.conversation.attachments",
    "handlers.briefing": "handlers.meetings.briefing",
    "handlers.bundles": "handlers.messaging.bundles",
    "handlers.checklist": "handlers.checklists.checklist",
    "handlers.checkup": "handlers.status.checkup",
    "handlers.classifying": "handlers.incident.classifying",
    "handlers.classifying_tables": "handlers.incident.classifying_tables",
    "handlers.commands": "handlers.core.commands",
    "handlers.confirmation": "handlers.incident.confirmation",
    "handlers.deliveries": "handlers.messaging.outcomes handlers.core.chats",
    "handlers.dialog_answers": "handlers.forms.dialog_answers",
    "handlers.dialog_steps": "handlers.forms.dialog_steps",
    "handlers.dialog_view": "handlers.forms.dialog_view",
    "handlers.dialogs": "handlers.forms.dialogs",
    "handlers.escalation": "handlers.items.escalation",
    "handlers.exports": "handlers.status.exports",
    "handlers.fields": "handlers.forms.fields",
    "handlers.filing": "handlers.reports.approval",
    "handlers.forgetting": "handlers.people.erasure",
    "handlers.forum_changes": "handlers.meetings.forum_changes",
    "handlers.forums": "handlers.meetings.forums",
    "handlers.health": "handlers.status.health",
    "handlers.hq": "",
    "handlers.hq.alert": "handlers.headquarters.alert_state",
    "handlers.hq.bulletins": "handlers.headquarters.bulletins",
    "handlers.hq.calendar": "handlers.rota.calendar",
    "handlers.hq.casualties": "handlers.headquarters.casualties",
    "handlers.hq.cover": "handlers.rota.cover",
    "handlers.hq.decisions": "handlers.headquarters.decisions",
    "handlers.hq.handover": "handlers.rota.handover",
    "handlers.hq.lessons": "handlers.headquarters.lessons",
    "handlers.hq.open_problems": "handlers.headquarters.open_problems",
    "handlers.hq.picture": "handlers.headquarters.picture",
    "handlers.hq.relocation": "handlers.headquarters.relocation",
    "handlers.hq.report_forms": "handlers.reports.report_forms",
    "handlers.hq.report_rounds": "handlers.reports.report_rounds",
    "handlers.hq.report_taking": "handlers.reports.report_taking",
    "handlers.hq.returns": "handlers.reports.submissions",
    "handlers.hq.rota": "handlers.rota.rotations handlers.rota.wording",
    "handlers.hq.search": "handlers.headquarters.search",
    "handlers.hq.shift_changes": "handlers.rota.shift_changes handlers.rota.wording",
    "handlers.imports": "handlers.registers.importing",
    "handlers.incident.waiting": "handlers.incident.open_decisions",
    "handlers.intent": "handlers.core.intent",
    "handlers.invitations": "handlers.people.invitations",
    "handlers.item_cards": "handlers.items.item_cards",
    "handlers.item_lists": "handlers.items.item_lists",
    "handlers.items": (
        "handlers.items.item_actions handlers.items.acknowledging handlers.core.naming"
    ),
    "handlers.joining": "handlers.people.joining handlers.core.strangers",
    "handlers.menu": "handlers.conversation.menu handlers.conversation.help_pages",
    "handlers.new_items": "handlers.items.new_items",
    "handlers.news": "handlers.incident.news",
    "handlers.on_call": "handlers.core.on_call",
    "handlers.outages": "handlers.status.outages",
    "handlers.overview": "handlers.status.overview",
    "handlers.parts": "handlers.core.hooks handlers.core.context",
    "handlers.passes": "handlers.people.access_keys",
    "handlers.people": "handlers.people.members handlers.people.person_card handlers.core.naming",
    "handlers.post": "handlers.messaging.sending handlers.core.audiences",
    "handlers.pursuit": "handlers.messaging.fallback",
    "handlers.receipts": "handlers.roll_calls.receipts",
    "handlers.remarks": "handlers.conversation.plain_messages",
    "handlers.roll_call": "handlers.roll_calls.roll_call",
    "handlers.rooms": "handlers.people.rooms",
    "handlers.roster": "handlers.people.roster",
    "handlers.roster_file": "handlers.people.roster_file",
    "handlers.roster_matching": "handlers.people.roster_matching",
    "handlers.router": "handlers.core.router",
    "handlers.tables": "handlers.registers.tables",
    "handlers.turn": "handlers.core.context",
    "handlers.typed_buttons": "handlers.messaging.typed_buttons",
    "handlers.waiting": "handlers.items.decision_items",
    "storage.alerts": "storage.feed_alerts",
    "storage.forgetting": "storage.erasure",
    "storage.passes": "storage.access_keys",
    "storage.pursuits": "storage.fallback",
    "storage.returns": "storage.submissions",
}  # fmt: skip


def keep_old_paths(package: str) -> None:
    """Called by each package that has lost a module, or has taken the name of one."""
    if _IMPORTER not in sys.meta_path:
        sys.meta_path.append(_IMPORTER)  # last, so that a real module always wins
    if package in MOVED:
        _forward(sys.modules[package])


def _forward(module: ModuleType) -> None:
    vars(module)["__getattr__"] = partial(_old_name, module)


def _old_name(module: ModuleType, name: str) -> object:
    # `from package import submodule` asks here first, and must be left to the import system.
    is_package = "__path__" in vars(module)
    if not name.startswith("__") and not (is_package and find_spec(f"{module.__name__}.{name}")):
        for path in MOVED[module.__name__].split():
            if hasattr(home := importlib.import_module(path), name):
                return getattr(home, name)
    raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")


class _Importer(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=not MOVED[name]) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        homes = MOVED[module.__name__].split()
        if len(homes) == 1:  # the very same module, so that patching it works too
            sys.modules[module.__name__] = importlib.import_module(homes[0])
        else:
            _forward(module)


_IMPORTER = _Importer()
