"""Incident times as dispatch logs write them."""

import datetime

import pandas as pd
import pytest

from roadshed.engine.dispatch.times import call_times
from roadshed.engine.readers.points import read_points
from roadshed.protocol.errors import InputError, InputWarning
from support.command import read_rows, roadshed

pytestmark = pytest.mark.filterwarnings("error::roadshed.protocol.errors.InputWarning")
CALL = datetime.datetime(2024, 3, 14, 14, 30, tzinfo=datetime.timezone.utc).timestamp()
MIDNIGHT, DAY = CALL - 14.5 * 3600, 86_400


def times(values, form=None, field="time", **more):
    calls = read_points(pd.DataFrame({"lon": 0, "lat": 0, "time": values, **more}))
    return call_times(calls, field, None, form).tolist()


@pytest.mark.parametrize(
    "text",
    [
        *("2024-03-14 14:30", "2024-03-14T15:30:00+01:00", "2024/03/14 14:30:00+00"),
        *("03/14/2024 02:30:00 PM", "3/14/24 2:30pm", "3/14/2024 10:30:00 AM EDT"),
        *("14/03/2024 14:30", "14.03.2024 14.30 Uhr", "14-03-2024 1430", "2024-03-14 2:30 p.m."),
        *("14-MAR-24 02.30.00.000000 PM", "14MAR2024:14:30:00", "2024 Mar 14 02:30:00 PM"),
        *("Thursday, March 14th, 2024 at 2:30 PM", "Thu, 14 Mar 2024 14:30:00 GMT"),
        *("14. März 2024, 14:30", "20240314T143000Z", "20240314 1430", "202403141430"),
        *(20240314143000, "45365.604167", "45365,604167", 1710426600, 1710426600000),
        *(1710426600 * 10**6, pd.Timestamp("2024-03-14 14:30")),
    ],
)
def test_a_moment_in_each_spelling(text):
    assert times([text]) == [CALL]


@pytest.mark.parametrize(
    ("values", "form", "expected"),
    [
        ([0, 90.5, 1430], None, [0, 90.5, 1430]),
        ([36_000, 37_800], None, [36_000, 37_800]),
        ([45_365], "seconds", [45_365]),
        ([45_365], "serial", [MIDNIGHT]),
        ([20240314, 20240315], None, [MIDNIGHT, MIDNIGHT + DAY]),
        ([3142024], None, [MIDNIGHT]),
        (["0930", "1430"], None, [34_200, 52_200]),
        (["12:05 AM", "12:05 PM"], None, [300, 43_500]),
        ([130, 30], "%H%M", [5400, 1800]),
        (["03/04/2024", "03/14/2024"], None, [MIDNIGHT - 10 * DAY, MIDNIGHT]),
        (["03/04/2024", "14/03/2024"], None, [MIDNIGHT + 20 * DAY, MIDNIGHT]),
        (["03.04.2024"], None, [MIDNIGHT + 20 * DAY]),
        (["03/04/2024"], "mdy", [MIDNIGHT - 10 * DAY]),
        (["03/04/2024 00h"], "%d/%m/%Y %Hh", [MIDNIGHT + 20 * DAY]),
        (["24-03-14"], "ymd", [MIDNIGHT]),
    ],
)
def test_a_field_is_read_one_way(values, form, expected):
    assert times(values, form) == expected


@pytest.mark.parametrize("date", ["2024-03-14", "3/14/2024 12:00:00 AM", 20240314, 45365])
@pytest.mark.parametrize(
    "clock",
    [
        [1430, 30],
        [143000, 3000],
        ["2:30 PM", "0:30"],
        [0.604167, 0.020833],
        ["1899-12-30 14:30:00", "1899-12-30 00:30:00"],
    ],
)
def test_date_and_time_in_two_fields(date, clock):
    expected = [CALL, MIDNIGHT + 1800]
    assert times(clock, field="day, TIME", day=date) == expected
    if "1899" not in str(clock):
        assert times(clock, call_date=date) == expected


@pytest.mark.parametrize(
    ("values", "form", "cause"),
    [
        (["03/04/2024 1:00 PM", "05/04/2024"], None, "ambiguous.*format: dmy, mdy$"),
        (["24-03-14"], None, "ambiguous.*dmy, ymd"),
        (["14/03/2024", "03/15/2024"], None, "incident 2 .* the other way round"),
        ([45365, 45366], None, "seconds or serial"),
        (["2024-03-14", "2024-02-30"], None, 'incident 2 has no usable time: "2024-02-30"'),
        ([20240314, 20240332], None, "incident 2 has no usable time"),
        (["2024-03-14", "600"], None, "incident 2 has no usable time"),
        (["03/14/2024"], "dmy", "no usable time"),
        (["03/14/2024"], "%d/%m/%Y", "does not fit the format"),
        (["03/14/2024"], "%Q", "is not valid"),
        (["03/14/2024"], "american", "must be dmy"),
    ],
)
def test_doubt_is_named(values, form, cause):
    with pytest.raises(InputError, match=cause):
        times(values, form)


def test_seconds_beside_other_fields():
    assert times([0, 600], candidate="yes", last_update="2024-03-14") == [0, 600]
    assert times([600], "seconds", date="2024-03-14") == [600]
    assert times([600], "seconds", "date,time", date="2024-03-14") == [MIDNIGHT + 600]


def test_seconds_that_may_be_times_of_day_are_warned_of():
    with pytest.warns(InputWarning, match="without the dates in date"):
        assert times([1475], date="2024-03-14") == [1475]
    with pytest.warns(InputWarning, match="%H%M"):
        assert times(list(range(905, 2000, 100)))[0] == 905


def test_the_command_takes_two_fields_and_a_format(tmp_path):
    (units := tmp_path / "units.csv").write_text("node\n1\n")
    (calls := tmp_path / "calls.csv").write_text("node,D,T\n5,03/04/24,930\n5,04/04/24,930\n")
    command = ["dispatch", "sample:100", "--units", units, "--incidents", calls]
    for form in ("dmy", "%d/%m/%y %H%M"):
        out = tmp_path / "out.csv"
        assert roadshed(*command, "--time-field", "D,T", "--time-format", form, "-o", out) == 0
        found = [(row["called"][:16], row["wait_s"]) for row in read_rows(out)]
        assert found == [("2024-04-03 09:30", "0"), ("2024-04-04 09:30", "0")]


@pytest.mark.parametrize(
    "day",
    [
        *("2024-03-14T00:00:00+01:00", "2024-03-14T23:00:00-05:00", "14.03.2024 00:00 CET"),
        pd.Timestamp("2024-03-14", tz="Europe/Berlin"),
    ],
)
def test_a_date_in_a_time_zone_keeps_its_day(day):
    assert times(["14:30"], field="day,time", day=[day]) == [CALL]
    assert times([52_200], "seconds", "day,time", day=[day]) == [CALL]
