from pydantic import BaseModel

from domain.figures import Figure
from domain.value import Value


def kinds_of(base):
    for kind in base.__subclasses__():
        yield kind
        yield from kinds_of(kind)


def test_but_makes_what_pydantic_would():
    figure = Figure(value=3)
    ours, theirs = figure.but(about=True), figure.model_copy(update={"about": True})
    for slot in BaseModel.__slots__:
        assert getattr(ours, slot) == getattr(theirs, slot)
    assert ours == theirs
    assert (figure.about, figure.model_fields_set) == (False, {"value"})


def test_no_value_has_fields_that_but_would_lose():
    for kind in kinds_of(Value):
        assert not kind.__private_attributes__
        assert kind.model_config["extra"] != "allow"
