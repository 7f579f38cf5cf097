import pytest
from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine import parse_price
from engine.vocabulary.side import BUY, SELL
from tests.markets import EDGA, FORMER_OPTIONS, OPTIONS
from tests.user import RIGHT
from ui.ladder.queue_list import QueueList

CROWD = EDGA + "".join(f"M{number}: buy {100 + number} @ 10.01 by MAKER\n" for number in range(40))


def middle(placed):
    return QRect(*placed.box).center()


def test_a_click_buys_on_the_left_and_sells_on_the_right(desk):
    user = desk(OPTIONS)
    user.click_price(BUY, "1.01")
    user.click_price(SELL, "1.04")
    assert user.script[1:] == ["B1: buy 10 @ 1.01", "S1: sell 10 @ 1.04"]


def test_a_slid_bid_is_drawn_at_both_prices_until_the_away_offer_is_dragged_up(desk):
    user = desk(FORMER_OPTIONS)
    user.instruct(Routing="Book only")
    user.click_price(BUY, "1.05")
    rows = [
        user.ladder.placed.grid.price_at(middle(chip).y())
        for chip in (user.chip("B1"), *user.ladder.placed.second_marks)
    ]
    assert rows == [parse_price("1.05"), parse_price("1.04")]
    user.drag(middle(next(tag for tag in user.ladder.placed.tags if tag.side is SELL)), user.point(SELL, "1.07"))
    assert (user.state("B1"), user.ladder.placed.second_marks) == ("resting 10 ranked 1.05 displayed 1.05", [])


def test_dragging_reprices_and_a_right_click_cancels(desk):
    user = desk(OPTIONS + "B1: buy 7 @ 1.01")
    user.drag(middle(user.chip("B1")), user.point(BUY, "1.03"))
    user.click_order("B1", RIGHT)
    assert user.script[2:] == ["replace B1 7 @ 1.03", "cancel B1"]


def test_an_abandoned_drag_a_press_that_wanders_and_a_click_on_an_order_send_nothing(desk):
    user = desk(OPTIONS + "B1: buy 7 @ 1.01")
    user.drag(middle(user.chip("B1")), user.point(BUY, "1.03"), escape=True)
    user.drag(user.point(BUY, "1.02"), user.point(BUY, "1.04"))
    user.click_order("B1")
    assert (user.context.selection.order_id, len(user.script)) == ("B1", 2)


def test_every_gesture_has_a_key(desk):
    user = desk(OPTIONS)
    user.keys("Up", "Up", "Return", "Up", "Up", "S", "N", "Shift+Down", "Delete", "Right", "Ctrl+Up")
    assert user.script[1:] == [
        "B1: buy 10 @ 1.01",
        "S1: sell 10 @ 1.03",
        "replace B1 10 @ 1.00",
        "cancel B1",
        "away A 10@1.00 10@1.06",
    ]


@pytest.mark.parametrize("keys", ["B", "S", "Return", "Delete", "Shift+Down", "Ctrl+Down"])
def test_a_held_key_sends_once(desk, keys):
    user = desk(EDGA + "B1: buy 100 @ 9.99")
    user.keys("N", "Up")
    *held, name = keys.split("+")
    modifier = {"Shift": Qt.KeyboardModifier.ShiftModifier, "Ctrl": Qt.KeyboardModifier.ControlModifier}
    modifier = modifier[held[0]] if held else Qt.KeyboardModifier.NoModifier
    for repeat in False, *[True] * 10:
        QApplication.sendEvent(
            user.ladder, QKeyEvent(QEvent.Type.KeyPress, Qt.Key[f"Key_{name}"], modifier, "", repeat)
        )
    assert len(user.script) == 3


def test_a_rejected_click_says_why_under_the_ladder(desk):
    user = desk("set start 17:00\n" + OPTIONS)
    user.click_price(BUY, "1.01")
    assert "rejected" in user.reads("Caption") and "16:00" in user.reads("Caption")


def test_the_preview_says_what_a_click_would_do_and_sends_nothing(desk, qtbot):
    user = desk(EDGA + "S1: sell 40 @ 10.02")
    user.hover(user.point(BUY, "10.02"))
    qtbot.waitUntil(lambda: user.ladder.preview is not None)
    assert "S1" in user.hint("would")
    assert [text for _, text in user.ladder.preview.foreseen] == ["trades 40", "rests 60"]
    assert len(user.script) == 2


def test_a_click_on_a_count_opens_the_whole_queue_and_a_line_selects_its_order(desk):
    user = desk(CROWD)
    user.click(user.ladder, middle(user.ladder.placed.counters[0]))
    queue = user.window.findChild(QueueList)
    assert queue.ids == [f"M{number}" for number in range(40)]
    assert "139" in queue.lines.item(39).text()
    user.click(queue.lines.viewport(), queue.lines.visualItemRect(queue.lines.item(11)).center())
    assert (user.context.selection.order_id, len(user.script)) == ("M11", 41)
    assert user.chip("M11")


def test_the_queue_opens_and_cancels_by_keyboard(desk):
    user = desk(CROWD)
    user.keys("N", "Q")
    lines = user.window.findChild(QueueList).lines
    for key in Qt.Key.Key_End, Qt.Key.Key_Delete:
        QTest.keyClick(lines, key)
    assert user.script[-1] == "cancel M39"


def test_match_and_improve_stand_at_their_prices_and_respond_there(desk):
    user = desk(OPTIONS)
    buttons = user.ladder.responses.buttons
    assert not any(each.isVisible() for each in buttons.values())
    user.click_price(BUY, "1.05")
    grid, places = user.ladder.placed.grid, [each.geometry().center() for each in buttons.values()]
    assert [(grid.side_at(at.x()), grid.price_at(at.y())) for at in places] == [(SELL, 1_050_000), (SELL, 1_040_000)]
    user.context.responder.terms = lambda: (4, ())
    user.click(buttons["Improve"])
    user.keys("M")
    assert user.script[-2:] == ["R1: respond 4 @ 1.04 to B1", "R2: respond 4 @ 1.05 to B1"]


def test_a_click_just_after_the_auction_is_told_how_late_it_was_and_sends_no_order(desk):
    user, now = desk(OPTIONS), [0.0]
    user.market.timer = lambda: now[0]
    user.click_price(BUY, "1.05")
    match = user.ladder.responses.buttons["Match"]
    place, linger = match.geometry(), user.ladder.responses._linger
    usual = linger.interval()
    linger.setInterval(600_000)  # However slow the machine, the click comes within it.
    user.let_pass(15.1)
    sent, now[0] = user.script, 0.25
    assert match.geometry() == place
    user.click(match)
    assert user.script == sent and "250 ms" in user.message
    linger.setInterval(usual)
    user.click_price(BUY, "1.01")
    assert not match.isVisible()


def test_match_keeps_its_price_while_the_pointer_is_on_it(desk):
    user = desk(OPTIONS + "B1: buy 10 @ 1.07")
    match = user.ladder.responses.buttons["Match"]
    place = match.geometry()
    match.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    user.command("away A 10@1.00 10@1.06")
    assert match.geometry() == place
    user.click(match)
    assert "@ 1.05 to B1" in user.script[-1]


def test_a_long_preview_covers_the_caption_in_type_as_large_as_a_short_one(desk):
    user = desk(EDGA + "S1: sell 100 @ 10.02")
    user.hover(user.point(BUY, "10.00"))
    user.hint("rest")
    hint = user.find("What a click would do")
    size = hint.type_size
    assert not user.place_of(hint).intersects(user.place_of("Caption"))
    hint.say("A sentence of the usual length, with a reason in it. " * 6, size)
    assert hint.type_size == size and user.place_of(hint).contains(user.place_of("Caption"))
