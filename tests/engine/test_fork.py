from random import Random

import pytest
from msgspec.structs import astuple

from engine import Exchange
from engine.invariants.random_commands import RandomCommands, random_setup
from engine.venues import ALL_VENUES


def contents(x):
    levels = [(level.price, level.shown, level.pegged) for book in x.books.values() for level in book.levels.values()]
    assert all(x.orders[order.id] is order for order in x.live_orders())
    return levels, [astuple(order) for order in x.live_orders()]


@pytest.mark.parametrize("venue", ALL_VENUES, ids=lambda venue: f"{venue.name}-{venue.before}")
def test_a_fork_that_reuses_a_spare_is_as_good_as_a_new_one(venue):
    for seed in range(12):
        random = Random(seed)
        setup = random_setup(venue.name, venue.before, random)
        x, centre = Exchange(setup), 2_000_000
        real, imagined = (RandomCommands(setup, random, centre, prefix=prefix) for prefix in "RW")
        scratch, checkpoints = None, [(x.fork(), contents(x))]
        for _ in range(150):
            x.submit(real.next(x))
            scratch = x.fork(scratch)
            assert contents(scratch) == contents(x)
            checkpoints.append((x.fork(checkpoints[-1][0]), contents(x)))
            scratch.submit(imagined.next(scratch))
        assert all(contents(checkpoint) == then for checkpoint, then in checkpoints)
