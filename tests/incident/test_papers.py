"""What is filed says whose it is, and holds all that was entered."""

from tests.support.world import CAST, assessment, incident

FIGURES = "14 dead, 20 red, 90 yellow, 35 green, 800 displaced, loss $2m, disrupted water"


def filed(mail, reader):
    return "".join(each.file.content.decode() for each in mail.to(reader) if each.file)


async def test_the_notice_and_a_report_name_their_issuer_and_addressees(make_world):
    world = await make_world(CAST + "person peer manager en", 'name = "Kerman University"')
    notice = filed(await world.play(f"{incident()}chief: /announce INC-1 yes"), "chief")
    await world.play(assessment(FIGURES))
    report = filed(await world.play("chief: /sitrep INC-1\nchief taps Approve and send"), "chief")
    for page in (notice, report):
        assert "Kerman University" in page
        assert "Addressed to" in page
    assert "Operations room" in report.partition("Addressed to")[2].partition("</tr>")[0]


async def test_the_assessment_form_can_be_had_as_a_file(world):
    await world.play(incident() + assessment(f"{FIGURES}. <b>Bridge</b> down"))
    page = filed(await world.play("chief: /reports INC-1\nchief taps Assessment forms"), "chief")
    for label, value in [
        ("Assessor", "field"),
        ("Place", "Bam"),
        ("Hazard", "Flood"),
        ("Dead or missing", "14"),
        ("Delayed (yellow)", "90"),
        ("Walking wounded (green)", "35"),
        ("Economic loss", "2,000,000 US dollars"),
        ("Counties hit", "Unknown"),
        ("Disrupted", "Water"),
    ]:
        assert f"{label}</th><td>{value}</td>" in page
    assert "&lt;b&gt;Bridge&lt;/b&gt; down" in page
