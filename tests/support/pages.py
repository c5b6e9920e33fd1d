"""Fills in and sends a page's forms as a browser would, without one."""

import aiohttp
from lxml import html

from tests.support.web import PAGE
from tests.support.world import plain


class Page:
    def __init__(self, client, answer, address):
        self.client, self.status, self.address = client, answer.status, address
        self.tree = html.fromstring(answer.body.decode())

    @classmethod
    async def at(cls, client, address):
        return cls(client, await client.get(address, headers=PAGE), address)

    def words(self, path="//main"):
        found = (" ".join(each.text_content().split()) for each in self.tree.xpath(path))
        return plain("\n".join(found))

    @property
    def problem(self):
        return self.words("//*[@role='alert']")

    def values(self, path):
        return self.tree.xpath(f"{path}/@value")

    async def press(self, label, fields=None, nth=0):
        """A field's value may be a list, or the bytes of a file."""
        buttons = self.tree.xpath("//form[@method='post']//button")
        button = [each for each in buttons if label in plain(each.text_content())][nth]
        form, fields = next(button.iterancestors("form")), dict(fields or {})
        assert fields.keys() <= set(form.inputs.keys()), "the page has no such field"
        fields |= {button.get("name"): button.get("value")} if button.get("name") else {}
        data = aiohttp.FormData([each for each in form.form_values() if each[0] not in fields])
        for name, given in fields.items():
            for value in given if isinstance(given, list) else [given]:
                data.add_field(name, value, filename="a" if isinstance(value, bytes) else None)
        address = button.get("formaction") or form.get("action") or self.address
        answer = await self.client.request("POST", address, data=data, headers=PAGE)
        return Page(self.client, answer, answer.address)
