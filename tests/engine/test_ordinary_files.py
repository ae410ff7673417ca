"""Files as agencies hand them out, the rows that are read of them, and the fields that are used."""

import logging
import shutil
import zipfile

import geopandas as gpd
import openpyxl
import pandas as pd
import pytest
import shapely

from roadshed.engine import analysis, build_index, read_network
from roadshed.engine.output import write_table
from roadshed.engine.readers.boundary import read_boundary
from roadshed.engine.readers.points import read_points
from roadshed.protocol.errors import InputError, InputWarning
from roadshed.protocol.reading import PointOptions
from support.command import read_rows, roadshed

pytestmark = pytest.mark.filterwarnings("error::roadshed.protocol.errors.InputWarning")
LINES = shapely.linestrings([[(14, 36), (14.01, 36)], [(14.01, 36), (14.02, 36)]])
ROADS = gpd.GeoDataFrame({"kmh": [30, 50]}, geometry=LINES, crs=4326)
SITES = gpd.GeoDataFrame(
    {
        "id": ["007", "010", "9"],
        "Kind of": ["Fire", "it's", None],
        "staff": pd.array([9, 10, None], "Int64"),
        "lon": [14, 14.01, 14.02],
        "lat": 36.0,
    },
    geometry=shapely.points([14, 14.01, 14.02], 36),
    crs=4326,
)


@pytest.mark.parametrize(
    "how", [{}, {"geometry_encoding": "geoarrow", "write_covering_bbox": True}]
)
def test_geoparquet(tmp_path, how):
    path = tmp_path / "a.parquet"
    ROADS.to_crs(32633).to_parquet(path, **how)
    assert read_network(path).length == pytest.approx(read_network(ROADS).length)
    SITES.to_crs(32633).to_parquet(path, **how)
    points = read_points(path)
    assert (points.ids, list(points.attributes)) == (list(SITES["id"]), list(SITES)[:-1])
    assert points.lon == pytest.approx(SITES["lon"])
    assert points.texts("staff") == ["9", "10", None]
    gpd.GeoDataFrame(geometry=[shapely.box(1, 2, 3, 4)], crs=4326).to_parquet(path, **how)
    assert read_boundary(path).bounds == (1, 2, 3, 4)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match="Cannot read"):
        read_points(path)


@pytest.mark.parametrize("name", ["roads.shp", "roads.gdb", "roads.gpkg", "roads.geojson"])
@pytest.mark.parametrize("inside", ["", "data/2024"])
def test_zips(tmp_path, name, inside):
    (folder := tmp_path / "packed" / inside).mkdir(parents=True)
    ROADS.to_file(folder / name, driver="OpenFileGDB" if name.endswith("gdb") else None)
    SITES.to_file(folder / "sites.shp")
    (folder / "._roads.shp").write_text("what macOS adds")
    path = shutil.make_archive(tmp_path / "a", "zip", tmp_path / "packed")
    assert read_network(path).length == pytest.approx(read_network(ROADS).length, abs=0.01)
    assert read_points(path).ids == read_points(f"{path}|layername=SITES").ids == list(SITES["id"])


def test_only_damaged_files_are_called_so(tmp_path):
    ROADS.to_file(tmp_path / "whole.gpkg")
    with zipfile.ZipFile(tmp_path / "osm.zip", "w") as archive:
        archive.writestr("town.osm", "<osm/>")
    for name, data, cause in [
        ("osm.zip", None, "unpack it first. It holds: town.osm"),
        ("cut.zip", (tmp_path / "osm.zip").read_bytes()[:40], "is damaged"),
        ("a.png", b"\x89PNG\r\n", "is not in a format"),
        ("a.json", b'{"a": 1}', "is not in a format"),
        ("a.xls", b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        ("a.gpkg", b"", "is empty"),
    ]:
        if data is not None:
            (tmp_path / name).write_bytes(data)
        with pytest.raises(InputError, match=cause):
            read_network(tmp_path / name)


def test_an_empty_id_field_gives_row_numbers(tmp_path):
    SITES.assign(id=None).to_file(tmp_path / "a.shp")
    write_table(tmp_path / "a.csv", SITES.assign(id=None))
    assert read_points(tmp_path / "a.shp").ids == read_points(tmp_path / "a.csv").ids == list("123")


@pytest.mark.parametrize("suffix", [None, ".csv", ".xlsx", ".gpkg", ".parquet", ".geojson"])
def test_a_filter_means_the_same_in_every_format(tmp_path, suffix):
    source = tmp_path / f"a{suffix}" if suffix else SITES
    if suffix:
        write_table(source, SITES)
    for where, ids in {
        "STAFF > 9": ["010"],
        "staff IS NULL OR lon < 14.005": ["007", "9"],
        "\"kind of\" IN ('it''s', 'staff')": ["010"],
        "[Kind of] ILIKE 'f%' -- a remark": ["007"],
        "lower(\"Kind of\") = 'fire' AND id LIKE '00%'": ["007"],
        "id > 8": ["010", "9"],
    }.items():
        assert read_points(source, PointOptions(where=where)).ids == ids
    points = read_points(source, PointOptions(where="staff = 10", id_field="none"))
    assert (points.ids, points.lon.tolist(), len(points.attributes)) == (["2"], [14.01], 1)


@pytest.mark.parametrize("values", [[True, False, None], ["TRUE", "false", None]])
def test_truth_values_filter_alike_as_text(values):
    sites = SITES.assign(open=pd.Series(values).convert_dtypes())
    for where, row in {"= true": 0, "= 'true'": 0, "= 1": 0, "<> true": 1, "<> 'True'": 1}.items():
        assert read_points(sites, PointOptions(where=f"open {where}")).ids == [SITES["id"][row]]


@pytest.mark.parametrize("where", ["bays > 2", "2 <= bays", "bays NOT BETWEEN 1 AND 2"])
def test_words_among_numbers_are_pointed_out(where):
    sites = SITES.assign(bays=["3", "unknown", "1"])
    with pytest.warns(InputWarning, match='compares bays with a number.*"unknown"'):
        assert len(read_points(sites, PointOptions(where=where))) == 2


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ('"stuff" = 1', "has no field stuff"),
        ("staff >", "not valid SQL"),
        ("staff = 1; staff = 2", "not valid SQL"),
        ("staff > 99", "no row matches"),
    ],
)
def test_a_bad_filter_is_named(where, cause):
    with pytest.raises(InputError, match=cause):
        read_points(SITES, PointOptions(where=where))


def test_fields_picked_up_by_name_are_told_and_can_be_turned_down(caplog):
    index, sites = (
        build_index(read_network(ROADS)),
        SITES.assign(DELAY=[5000, 0, 0], capacity="big"),
    )
    demand = SITES[:1].assign(delay="late")  # which no analysis of demand uses
    caplog.set_level(logging.INFO, "roadshed")
    assert analysis.nearest(index, sites, demand)["site_id"][0] == "010"
    assert len(caplog.messages) == 1 and "by their names: id, DELAY." in caplog.messages[0]
    assert analysis.nearest(index, sites, demand, sites_delay_field="none")["site_id"][0] == "007"
    assert analysis.nearest(index, sites, demand, fields_by_name=False)["site_id"][0] == "1"
    assert analysis.nearest(index, sites, demand, sites_delay_field="delay")["site_id"][0] == "010"
    assert len(caplog.messages) == 1


def test_doubtful_numbers_are_warned_of(tmp_path):
    (path := tmp_path / "a.csv").write_text("lon;lat;people\n14.5;36.5;980\n14.5;36.5;1.250\n")
    with pytest.warns(InputWarning, match='row 3: people is "1.250", which was read as decimals'):
        assert read_points(path).numbers("people").tolist() == [980, 1.25]
    book = openpyxl.Workbook()
    for row in (["lon", "lat", "people"], [14, 36, "=2*3"], [14, 36, None]):
        book.active.append(row)
    book.active["C3"].number_format = "0.0"
    book.save(tmp_path / "a.xlsx")
    with pytest.warns(InputWarning, match=r"without a saved value were read as blank \(1\): C2"):
        read_points(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    "rows",
    [
        "GEOID,District\n601,2\n602,1",
        "BLOCK|DISTRICT\n0601|02\n0602|01",
        "601.0,2.0\n602.0,1.00E+00",
        "District,GEOID\n2,601\n1,602",
        None,
    ],
)
def test_plans_whose_ids_a_spreadsheet_changed(tmp_path, rows):
    ROADS.to_file(roads := tmp_path / "roads.gpkg")
    (units := tmp_path / "units.csv").write_text("id,lon,lat\n0601,14,36\n0602,14.02,36\n")
    (sites := tmp_path / "sites.csv").write_text("lon,lat\n14,36\n14.02,36\n")
    if rows:
        (plan := tmp_path / "plan.txt").write_text(rows)
    else:
        pd.DataFrame([[601, 2], [602, 1]]).to_excel(
            plan := tmp_path / "a.xlsx", index=False, header=False
        )
    given = ["--demand", units, "--sites", sites, "--plan", plan, "-o", tmp_path / "out.csv"]
    assert roadshed("districts", roads, *given) == 0
    found = [(row["demand_id"], row["site_id"]) for row in read_rows(tmp_path / "out.csv")]
    assert found == [("0601", "2"), ("0602", "1")]


def test_a_crs_that_has_no_effect_is_warned_of():
    read_points(SITES, PointOptions(crs="epsg:4326"))
    with pytest.warns(InputWarning, match="names its own CRS"):
        assert read_points(SITES, PointOptions(crs="EPSG:32633")).lon[0] == 14
