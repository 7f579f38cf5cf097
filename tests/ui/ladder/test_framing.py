import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from engine import parse_price
from engine.vocabulary.side import BUY
from tests.markets import EDGA, ELEVEN_EVENTS, OPTIONS


def test_zoom_changes_how_many_rows_fill_the_height_and_comes_back(start):
    user = start(OPTIONS)
    rows = []
    for keys in "Space", "Ctrl+=", "Ctrl+9", "Ctrl+-":
        user.keys(keys)
        rows.append(user.ladder.axis.rows)
        assert user.ladder.placed.grid.bottom == user.ladder.height()
    assert rows[1] < rows[0] == rows[2] < rows[3]


def test_zooming_about_a_point_keeps_its_price_there(start):
    user = start(ELEVEN_EVENTS)
    y = user.point(BUY, "10.02").y()
    for notches in 1, 1, -1, -1, -1:
        user.ladder.zoom_by(notches, y)
        assert user.ladder.placed.grid.price_at(y) == parse_price("10.02")
    user.ladder.zoom_by(1, 0)
    assert user.ladder.axis.rows


def test_the_wheel_scrolls_and_space_recentres(start):
    user = start(OPTIONS)
    high = user.ladder.axis.high
    user.wheel(30)
    assert user.ladder.axis.high == high + parse_price("0.30")
    user.keys("Space")
    assert user.ladder.axis.high == high


def test_fit_fills_the_height_with_the_rows_that_matter_and_follows_them(start):
    user = start("venue edga\naway A 100@10.00 100@10.02\nB1: buy 100 @ 10.02 mid-peg")
    rows = user.ladder.axis.rows
    user.click(user.find("Fit"))
    grid = user.ladder.placed.grid
    assert (grid.axis.rows, grid.bottom, user.find("Fit").isChecked()) == (6, user.ladder.height(), True)
    assert grid.axis.low < parse_price("10.00") < parse_price("10.02") < grid.axis.high
    user.command("away A 100@20.00 100@20.08")
    assert all(user.ladder.axis.shows(parse_price(price)) for price in ("20.00", "20.08"))
    user.keys("Ctrl+0")
    assert (user.ladder.axis.rows, user.find("Fit").isChecked()) == (rows, False)


def test_presenting_enlarges_the_headings_with_the_rows_and_leaves_the_ladder_as_it_found_it(start):
    user = start(EDGA)
    usual = user.ladder.placed.grid
    user.keys("F5")
    assert user.ladder.placed.grid.em > 1.6 * usual.em and user.ladder.placed.grid.size > 1.6 * usual.size
    user.keys("F5")
    assert (user.ladder.placed.grid.em, user.ladder.axis.rows) == (usual.em, usual.axis.rows)


def test_rows_stay_under_the_pointer_and_follow_the_market_once_it_leaves(start):
    user = start(OPTIONS)
    user.ladder.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    user.hover(point := user.point(BUY, "1.02"))
    user.command("away ALONGERNAME 10@2.00 10@2.05", "away A - -")
    user.click(user.ladder, point)
    assert user.script[-1] == "B1: buy 10 @ 1.02"
    user.ladder.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
    QApplication.sendEvent(user.ladder, QEvent(QEvent.Type.Leave))
    user.settle()
    assert user.ladder.axis.shows(parse_price("2.00"))


@pytest.mark.parametrize("fitted", [False, True])
def test_a_new_row_between_increments_moves_no_price_while_the_pointer_is_on_the_ladder(start, fitted):
    user = start("venue edga\naway A 100@10.00 100@10.03")
    user.ladder.set_fit(fitted)
    user.ladder.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    user.hover(user.point(BUY, "10.01"))
    grid = user.ladder.placed.grid
    middles = {grid.y(price): price for price in grid.axis.prices}
    user.command("buy 100 @ 10.03 mid-peg")
    assert parse_price("10.015") in user.ladder.axis.prices
    assert {y: user.ladder.placed.grid.price_at(y) for y in middles} == middles


def test_a_click_on_a_row_between_increments_sends_the_price_shown(start):
    user = start("venue edgx-options\nset increments nickel\naway A 10@0.95 10@1.10\nB1: buy 5 @ 1.03")
    user.click_price(BUY, "1.03")
    assert user.script[-1] == "B2: buy 10 @ 1.03"


def test_no_caption_or_hint_changes_the_ladders_height(start):
    user = start(ELEVEN_EVENTS)
    height = user.ladder.height()
    user.command("buy 700 @ 10.05")
    user.window.places.ladder_panel.hint.say("A long hint. " * 30, 12)
    for _ in range(10):
        user.context.playback.move_by_event(-1)
        user.settle()
        assert user.ladder.height() == height
        assert all(user.find("Caption").rect().contains(rect.toRect()) for _, rect in user.find("Caption").links)


def test_an_absurd_spread_costs_no_more_rows(start):
    user = start("venue edga\naway A 1@0.0001 1@9999999\nB1: buy 1000000000 @ 9999998 mdo")
    assert user.ladder.axis.shows(parse_price("0.0001")) and user.ladder.axis.rows < 40
    assert not user.window.grab().isNull()
