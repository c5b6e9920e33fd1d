"""The organisation that every simulated day starts with."""

PEOPLE = {
    "root": "admin en",
    "chief": "manager en county",
    "governor": "manager fa province,director-general",
    "day": "oncall he",
    "night": "oncall ja",
    "spare": "oncall en",
    "field": "liaison fa hospitals",
    "north": "liaison en north",
    "nurse": "participant ja hospitals,emergency,hospital-forum",
    "orderly": "participant en emergency,administration",
    "surgeon": "participant he surgery",
    "locum": "participant en surgery",
    "switchboard": "participant en switchboard",
    "operator": "participant he control-room",
    "relief": "participant en control-room,noc",
    "guard": "participant en patrol",
    "teacher": "participant ja",
    "head": "participant en",
    "clerk": "participant en media",
}
# Nothing is ever given to these two, so whatever reaches them unasked has leaked.
OUTSIDERS = ("clerk", "stranger")
STAFF = [name for name in PEOPLE if name not in OUTSIDERS]
ADDRESS = "12 Palm St"

STARTS = (
    "2026-12-20 06:50 Asia/Jerusalem",
    "2026-12-20 18:40 Asia/Tehran",
    "2026-12-31 23:10 Asia/Tokyo",
    "2027-03-26 01:00 Asia/Jerusalem",  # an hour before the clocks change
)


def opening(random):
    lines = [
        f"clock {random.choice(STARTS)}",
        'plan bodies.north = { name = "North", reports = ["hospital"] }',
        f"plan procedures.handover = {random.choice(['true', 'true', 'false'])}",
        *(f"person {name} {standing}" for name, standing in PEOPLE.items()),
        "stranger stranger",
        "deputy day spare",
        "deputy surgeon locum",
        f"site School; address={ADDRESS}; unit=U-1; enrolled=teacher; manager=head",
    ]
    return lines, ["chief: /rota set ops day night"] if random.random() < 0.8 else []
