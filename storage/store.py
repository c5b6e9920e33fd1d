"""Every repository, bound to one transaction."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from domain.messages import Message
from storage.access_keys import Passes
from storage.attachments import Attachments
from storage.callouts import Callouts
from storage.checklists import Checklists
from storage.deadlines import Deadlines
from storage.drafts import Drafts
from storage.erasure import Forgetting
from storage.errands import Errands
from storage.fallback import Pursuits
from storage.feed_alerts import Alerts
from storage.fresh import Fresh
from storage.incidents import Incidents
from storage.inputs import Inputs
from storage.invitations import Invitations
from storage.items import Items
from storage.journal import Journal
from storage.meetings import Meetings
from storage.outbox import Outbox
from storage.people import People
from storage.plans import Plans
from storage.reports import Reports
from storage.rings import Rings
from storage.roll_calls import RollCalls
from storage.rooms import Rooms
from storage.rotas import Rotas
from storage.search_index import SearchIndex
from storage.settings import Settings
from storage.sites import Sites
from storage.sql import Sql, StorageFailure
from storage.staging import Staging
from storage.submissions import Returns
from storage.subscriptions import Subscriptions
from storage.transcripts import Transcripts


class Store:
    def __init__(self, sql: Sql, unwritten: dict[str, Message], fresh: Fresh | None = None) -> None:
        self.sql, fresh = sql, fresh or Fresh()
        self.alerts = Alerts(sql)
        self.attachments = Attachments(sql)
        self.callouts = Callouts(sql)
        self.checklists = Checklists(sql)
        self.deadlines = Deadlines(sql)
        self.drafts = Drafts(sql, fresh)
        self.errands = Errands(sql)
        self.forgetting = Forgetting(sql)
        self.incidents = Incidents(sql)
        self.inputs = Inputs(sql)
        self.invitations = Invitations(sql)
        self.items = Items(sql)
        self.journal = Journal(sql)
        self.meetings = Meetings(sql)
        self.outbox = Outbox(sql, unwritten, fresh)
        self.passes = Passes(sql)
        self.people = People(sql)
        self.plans = Plans(sql)
        self.pursuits = Pursuits(sql)
        self.reports = Reports(sql)
        self.returns = Returns(sql)
        self.rings = Rings(sql)
        self.roll_calls = RollCalls(sql)
        self.rooms = Rooms(sql)
        self.rotas = Rotas(sql)
        self.search_index = SearchIndex(sql)
        self.settings = Settings(sql)
        self.sites = Sites(sql)
        self.staging = Staging(sql)
        self.subscriptions = Subscriptions(sql)
        self.transcripts = Transcripts(sql)

    @asynccontextmanager
    async def attempt(self) -> AsyncIterator[None]:
        """Work that rolls back alone if it raises, leaving the transaction usable."""
        await self.sql.run("SAVEPOINT attempt")
        try:
            yield
        except StorageFailure:
            raise
        except Exception:
            self.incidents.forget_what_was_read()
            await self.sql.run("ROLLBACK TO SAVEPOINT attempt")
            await self.sql.run("RELEASE SAVEPOINT attempt")
            raise
        await self.sql.run("RELEASE SAVEPOINT attempt")
