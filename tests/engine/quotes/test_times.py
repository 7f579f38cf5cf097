import pytest

from engine.quotes.times import NANOSECONDS, read_time

HALF_PAST_TWO = (14 * 3600 + 30 * 60) * NANOSECONDS


@pytest.mark.parametrize(
    ("day", "time"),
    [
        ("", "2018-01-31T14:30:00"),
        ("", "2018/1/31 14:30"),
        ("", "1/31/18 2:30:00 PM"),
        ("", "31.01.2018 14:30:00,000"),
        ("", "31 Jan 2018 14:30:00"),
        ("", "31-Jan-18 14:30"),
        ("", "Wed, January 31st, 2018 2:30 p.m."),
        ("", "31JAN2018:14:30:00.000"),
        ("", "20180131-14:30:00"),
        ("", "20180131T143000"),
        ("", "2018-01-31 14:30:00 EST"),
        ("", "2018-01-31T14:30:00-05:00"),
        ("", "2018-01-31T19:30:00Z"),
        ("", "2018-02-01 04:30:00+0900"),
        ("20180131", "143000000000000"),
        ("2018-01-31 00:00:00", "14:30:00"),
    ],
)
def test_spellings_of_one_moment(day, time):
    assert read_time(day, time) == ("2018-01-31", HALF_PAST_TWO)


@pytest.mark.parametrize(
    ("day", "utc"), [("2018-03-10", "19:30"), ("2018-03-11", "18:30"), ("2018-11-03", "18:30"), ("2018-11-04", "19:30")]
)
def test_utc_follows_new_yorks_daylight_saving(day, utc):
    assert read_time(day, f"{utc}Z") == (day, HALF_PAST_TWO)


def test_fractions_and_the_twelve_hour_clock():
    assert read_time("", "12:00:01.5 AM") == ("", 1_500_000_000)
    assert read_time("", "000001000000007") == ("", 1_000_000_007)
    assert read_time("", "12:00 PM") == ("", 12 * 3600 * NANOSECONDS)


@pytest.mark.parametrize(
    ("time", "cause"),
    [
        ("30:00.1", "lost its hour"),
        ("34200", "not a time"),
        ("1514903400", "not a time"),
        ("2018-01-02", "not a time"),
        ("24:00:00", "not a time of day"),
        ("2018-02-30 09:30", "not a date"),
        ("01/02/2018 14:30Z", "needs a date like"),
    ],
)
def test_what_cannot_be_known_is_not_guessed(time, cause):
    with pytest.raises(ValueError, match=cause):
        read_time("", time)
