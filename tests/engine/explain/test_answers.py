"""Each case in `cases/` is a kind of wrong answer. The kind is checked in `claims/`; this pins what the case needs."""

import json
from pathlib import Path

import pytest

from app.cli import main
from engine import Rule
from engine.feeds import Publisher
from engine.language import play, read_scenario
from engine.rulebook import ENTRIES

CASES = Path(__file__).parent / "cases"
HOUSE, PUBLISHED = "house choice", "published"


@pytest.fixture
def ladderlab(capsys):
    def run(command, case, *arguments):
        assert main([command, str(CASES / f"{case}.ladder"), *arguments]) == 0
        return capsys.readouterr().out

    return run


def test_every_expectation_holds():
    assert main(["run", "--quiet", str(CASES)]) == 0


@pytest.mark.parametrize(
    ("case", "event", "basis", "named", "unnamed"),
    [
        ("adjusted-price-improving-order", "rested", None, "Price Adjust", "at its limit"),
        ("band-clears-and-the-midpoint-is-blamed", "repriced", None, "band", "midpoint"),
        ("crossed-market-strategy-skips-the-better-quote", "not-routed", HOUSE, "B's 10.00", None),
        ("default-slide-decides-unnamed", "rested", None, "default", None),
        ("house-choice-stamped-as-law", "traded", HOUSE, "its own price", None),
        ("incoming-mdo-discretion-unnamed", "traded", None, "discretion", None),
        ("market-that-does-not-exist", "unknown-market", HOUSE, "nearest name is NYSE.", None),
        ("published-called-a-house-choice", "traded", PUBLISHED, "discretion", None),
        ("response-cancelled-for-the-wrong-reason", "cancelled", None, "B1's 1.06 limit", "away"),
        ("response-promised-the-end-of-a-sum-only-auction", "waiting", None, "only if the NBO moves", "end"),
        ("slid-order-called-hidden", "traded", None, "B1, which is slid", "hidden"),
        ("sum-only-refused-for-not-routing", "rejected", HOUSE, "never exposed", "rout"),
        ("unranked-peg-passed-in-silence", "passed", None, "no NBO", None),
        ("wrong-order-blamed-for-a-lock", "nbbo-changed", None, "B2's trading", "B2 locks"),
    ],
)
def test_the_log_names_the_cause_that_decided(ladderlab, case, event, basis, named, unnamed):
    *_, last = (
        each for each in map(json.loads, ladderlab("run", case, "--json").splitlines()) if each["event"] == event
    )
    assert named in last["text"] and basis in (None, last["basis"])
    assert unnamed is None or unnamed not in last["text"]


@pytest.mark.parametrize(
    ("case", "order", "stage", "named", "unnamed"),
    [
        ("adjusted-price-improving-order", "B1", "What moves it", "Price Adjust", "at its"),
        ("unranked-peg-passed-in-silence", "S1", "Our book", "B1 is a peg", "could reach"),
        ("why-ignores-what-holds-a-peg", "B1", "What moves it", "upper price band", "It follows"),
        ("why-misses-the-locking-price-rule", "B1", "Queue", "[EDGA Rule 11.10(a)(4)(C)]", "House choice"),
        ("why-says-locking-after-the-lock-is-gone", "B1", "Where it stands", "Hidden: 100 ranked at 10.02", "Locking"),
    ],
)
def test_why_describes_the_present(ladderlab, case, order, stage, named, unnamed):
    reasons = json.loads(ladderlab("why", case, order, "--json"))["reasons"]
    said = " ".join(f"{each['text']} [{each['stamp']}]" for each in reasons if each["stage"] == stage)
    assert named in said and unnamed not in said


def test_a_peg_is_not_told_of_a_quote_that_only_its_limit_reaches(ladderlab):
    assert "not routed" not in ladderlab("run", "pegs-told-they-are-not-routed")


@pytest.mark.parametrize(
    "case", ["compare-says-both-of-one-side", "slid-order-called-hidden", "house-choice-stamped-as-law"]
)
def test_compare_gives_each_side_what_run_says_of_it(ladderlab, case, tmp_path):
    lines = [line.split(":", 1) for line in ladderlab("compare", case).splitlines() if line.startswith("  ")]
    text = (CASES / f"{case}.ladder").read_text()
    venue = read_scenario(text).setup.rules
    for side, header in ("before", f"before {venue.amendment}\n"), ("after", ""):
        (tmp_path / "side.ladder").write_text(text.replace(f"venue {venue.name}\n", f"venue {venue.name}\n{header}"))
        run = [line[16:] for line in ladderlab("run", tmp_path / "side").splitlines() if line.startswith("  ")]
        compared = [said.strip() for label, said in lines if label.strip() in (side, "both")]
        assert [each for each in compared if each != "Nothing happens."] == run


def test_the_ban_on_trading_beyond_a_band_is_cited_to_the_plan():
    assert [each for each in ENTRIES[Rule.BANDS].published_in if "Limit Up-Limit Down Plan" not in each] == []


def test_the_feed_guide_says_that_an_incoming_customer_cannot_be_seen():
    def published(capacity):
        text = (CASES / "customer-trade-unmarked-in-the-feed.ladder").read_text()
        scenario = read_scenario(text.replace("1.05 customer", f"1.05 {capacity}"))
        publisher = Publisher(scenario.setup)
        return [message.data for step in play(scenario) for message in publisher.publish(step.events)]

    guide = " ".join((CASES.parents[3] / "docs" / "feeds.md").read_text(encoding="utf-8").split())
    assert (published("customer") == published("firm")) == ("the response cannot be seen in the bytes" in guide)
