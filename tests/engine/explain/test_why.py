"""The deciding clause, and what `ladderlab why` says, in cases worked out from the rules."""

import json

import pytest

from app.cli import main
from engine.events import as_told
from engine.explain.as_json import as_json
from engine.language import play, read_scenario

OPTIONS = "venue edgx-options; away A 10@1.00 10@1.05; "
QUOTE = "away A 100@10.00 100@10.05; "
FILED, PUBLISHED, HOUSE = "filing", "published", "house choice"


def told(text):
    scenario = read_scenario(text.replace(";", "\n"))
    *_, last = play(scenario)
    return [as_json(event, scenario.setup.rules) for event in as_told(last.events)]


@pytest.mark.parametrize(
    ("text", "event", "basis", "number"),
    [
        ("venue bzx; B: buy 1 @ 10 route ROLF", "rejected", FILED, "BZX Rule 11.13(a)(3)(M), Reserved"),
        ("venue edgx; B: buy 1 @ 10 route ROLF", "rejected", HOUSE, ""),
        ("venue edgx-options; B: buy 1 @ 1 slide", "rejected", FILED, "Rule 21.1(h), Reserved"),
        ("venue edgx-options; B: buy 1 @ 3.01", "rejected", FILED, "Rule 21.1(d)(6), Reserved"),
        ("venue edgx-options; B: buy 1 @ 1.005", "rejected", HOUSE, ""),
        ("venue edga; before hidden-mdo; B: buy 1 @ 10 mdo hidden", "rejected", FILED, "EDGA Rule 11.8(e)"),
        ("venue edgx; B: buy 1 @ 10", "rested", FILED, "as in EDGA Rule 11.10(a)"),
        ("venue edga; " + QUOTE + "B: buy 1 @ 10.05", "routed", FILED, "EDGA Rule 11.11"),
        ("venue edga; away A 1@10 1@10; B: buy 1 @ 11 mdo", "rested", FILED, "EDGA Rule 11.8(e)(8)"),
        ("venue edga; before hidden-mdo; away A 1@10 1@10; B: buy 1 @ 11 mdo", "rested", FILED, "EDGA Rule 11.8(e)(7)"),
        (OPTIONS + "S: sell 9 @ 1.04; B: buy 5 @ 1.04", "traded", FILED, "Rule 21.8"),
        (OPTIONS + "S: sell 2 @ 1.04; T: sell 2 @ 1.04; B: buy 4 @ 1.04", "traded", FILED, "Rule 21.8"),
        (OPTIONS + "S: sell 5 @ 1.04; T: sell 2 @ 1.04; B: buy 3 @ 1.04", "traded", HOUSE, "Rule 21.8"),
        (OPTIONS + "S: sell 5 @ 1.04; T: sell 2 @ 1.04 customer; B: buy 2 @ 1.04", "traded", HOUSE, "Rule 21.8"),
        (OPTIONS + "B: buy 13 @ 1.06; S: sell 5 @ 1.06; T: sell 2 @ 1.06; wait 1s", "traded", HOUSE, "Rule 21.8"),
        (OPTIONS + "B: buy 9 @ 1.05; R: respond 4 @ 1.05 to B", "traded", FILED, "Rule 21.18(c)(1)"),
        (OPTIONS + "B: buy 9 @ 1.05; R: respond 4 @ 1.04 to B", "traded", HOUSE, "Rule 21.18(c)(1)"),
        (OPTIONS + "B: buy 9 @ 1.05; R: respond 4 @ 0.90 to B", "traded", HOUSE, "Rule 21.18(c)(1)"),
        (OPTIONS + "B: buy 9 @ 1.05; S: sell 9 @ 1.03 post-only", "traded", HOUSE, "Rule 21.18(c)(2)"),
        (
            OPTIONS + "away A - 9@1.05 fades; B: buy 9 @ 1.08; S: sell 9 @ 1.08; wait 1s",
            "traded",
            FILED,
            "Rule 21.18(c)(4)",
        ),
        (
            "venue edga; H: sell 1 @ 10 hidden; S: sell 1 @ 10; B: buy 1 @ 10",
            "traded",
            PUBLISHED,
            "EDGA Rule 11.9(a)(2)",
        ),
        (
            "venue edga; " + QUOTE + "M: sell 1 @ 10.03 mid-peg; H: sell 1 @ 10.03 hidden; B: buy 1 @ 10.03",
            "traded",
            HOUSE,
            "EDGA Rule 11.9(a)(2)",
        ),
        (
            "venue edga; H: buy 1 @ 10 hidden; S: sell 1 @ 10 hidden post-only; B: buy 1 @ 10 hidden",
            "traded",
            FILED,
            "EDGA Rule 11.6(e)(2)(B)(iii)",
        ),
        ("venue edga; " + QUOTE + "B: buy 1 @ 10.04 mdo; S: sell 1 @ 10 mdo", "traded", HOUSE, "EDGA Rule 11.8(e)"),
        (
            "venue bzx; " + QUOTE + "short-restriction on; B: buy 1 @ 10; S: short-exempt 1 @ 10",
            "traded",
            FILED,
            "BZX Rule 11.13",
        ),
        (
            "venue edga; B: buy 100 @ 0.55 hidden min-qty 100; S: sell 50 @ 0.55; T: sell 100 @ 0.54",
            "passed",
            FILED,
            "EDGA Rule 11.10(a)(4)(D)",
        ),
        ("venue edga; " + QUOTE + "B: buy 1 @ 10.05 mdo; S: sell 1 @ 10.01 post-only", "passed", HOUSE, ""),
    ],
)
def test_the_stamp_is_that_of_the_clause_that_decided(text, event, basis, number):
    last = [each for each in told(text) if each["event"] == event][-1]
    assert (last["basis"], last["number"]) == (basis, number)


def test_a_line_that_repeats_a_command_has_no_stamp():
    for text in "away B 1@1 -", "B: buy 1 @ 1", "B: buy 1 @ 1; cancel B", "change sum off":
        assert told(OPTIONS + text)[0]["stamp"] == ""


def test_an_order_that_moves_onto_our_own_offer_is_never_said_to_be_displayed_there():
    moved = told("venue edga; " + QUOTE + "B: buy 100 @ 10.05 book-only; S: sell 100 @ 10.05 post-only; away A - -")[1]
    assert moved["event"] == "repriced"
    assert "S" in moved["text"].split()[-1] and "displayed at" not in moved["text"]


def test_a_slid_odd_lot_that_is_crossed_again_is_told_only_where_it_ends_up():
    happened = told("venue bzx; B: buy 40 @ 10.06; away A - 100@10.04; away A - 100@10.02")
    (moved,) = (each for each in happened if each["event"] == "repriced")
    assert "10.01" in moved["text"] and "10.03" not in moved["text"]


def test_a_response_that_lost_to_another_does_not_blame_the_away_price():
    text = "venue edgx-options; away A - 4@1.05; B: buy 10 @ 1.06; R: respond 6 @ 1.06 to B; "
    text += "C: respond 6 @ 1.06 to B customer"
    (cancelled,) = (each for each in told(text + "; wait 1s") if each["event"] == "cancelled")
    assert "1.06" in cancelled["text"] and "1.05" not in cancelled["text"]


@pytest.fixture
def why(tmp_path, capsys):
    def ask(text, *arguments, status=0):
        (path := tmp_path / "day.ladder").write_text(text.replace(";", "\n"))
        assert main(["why", str(path), *arguments]) == status
        return capsys.readouterr()

    return ask


def test_why_gives_each_stage_with_its_rule_and_the_order_that_would_trade(why):
    text = "venue bzx; " + QUOTE + "short-restriction on; S1: short 100 @ 9.99"
    answer = json.loads(why(text, "s1", "--json").out)
    assert (answer["order"], answer["trades_with"]) == ("S1", "buy 1 @ 10.01")
    assert all({"rule", "number", "basis", "text"} <= set(reason) for reason in answer["reasons"])
    by_stage = {reason["stage"]: reason for reason in answer["reasons"]}
    assert list(by_stage)[:5] == ["Where it stands", "Checks", "Our book", "Routing", "Resting"]
    assert [by_stage[stage]["rule"] for stage in ("Routing", "Resting")] == ["short-sale", "short-sale-price"]
    assert all(reason["text"] in why(text, "S1").out for reason in answer["reasons"])


def test_why_sums_up_a_filled_order(why):
    text = "venue edga; S: sell 400 @ 10.04; T: sell 300 @ 10.05; B: buy 700 @ 10.05"
    answer = json.loads(why(text, "B", "--json").out)
    assert answer["trades_with"] is None
    assert f"{(400 * 10.04 + 300 * 10.05) / 700:.4f}" in answer["reasons"][0]["text"]


def test_why_names_an_order_that_is_not_there(why):
    assert "B12" in why("venue bzx; B12: buy 1 @ 1", "B1", status=2).err


@pytest.mark.parametrize(("expected", "holds"), [("slide", True), ("book-only", True), ("price-adjust", False)])
def test_because_holds_for_a_rule_that_the_last_command_cited(expected, holds):
    text = f"venue bzx; {QUOTE}B: buy 1 @ 10.05 book-only; expect B because {expected}; wait 1s; expect B because slide"
    failures = [step.failure for step in play(read_scenario(text.replace(";", "\n")))]
    assert (failures[2] is None, failures[4] is None) == (holds, False)


def test_why_names_the_sides_of_a_quote(why):
    assert "Q-B or Q-S" in why("venue edgx-options; Q: quote 1@1.00 1@1.10 by MM", "Q", status=2).err
