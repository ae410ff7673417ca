"""Population rasters as demand, and the raster of costs."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import shapely

from roadshed.engine import InputError, InputWarning, analysis, build_index
from roadshed.engine.network.geometry import GEOD
from roadshed.engine.readers import rasters
from roadshed.engine.readers.rasters import RasterSource, read_population
from support.data import real
from support.networks import GROUND, network_of

AROUND = shapely.box(10, 47, 12, 49)
SITE = pd.DataFrame({"lon": [11.0], "lat": [48.0]})


def write(path, values, crs, transform, **more):
    height, width = values.shape
    with rasterio.open(
        path, "w", "GTiff", width, height, 1, crs, transform, values.dtype, **more
    ) as out:
        out.write(values, 1)
    return path


def near_town(crs, size):
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(11, 48)
    return rasterio.Affine(size, 0, x, 0, -size, y + 10 * size)


@pytest.fixture(scope="module")
def index():
    corners = [(0, 0), (1000, 0), (1000, 1000), (0, 1000)]
    return build_index(network_of(corners, [(v, (v + 1) % 4, 1000, 1000) for v in range(4)]))


@pytest.mark.parametrize(
    ("crs", "size"), [("EPSG:4326", 0.001), ("EPSG:3857", 150), ("ESRI:54009", 100)]
)
def test_counts_and_densities_keep_their_totals_in_any_crs(tmp_path, crs, size):
    values, transform = np.arange(100, dtype="float32").reshape(10, 10), near_town(crs, size)
    values[0, :3] = 9999, np.nan, 0
    path = write(tmp_path / "people.tif", values, crs, transform, nodata=9999)
    values[0, :3] = 0
    assert read_population(RasterSource(path), AROUND).numbers("population").sum() == values.sum()
    row, column = np.indices(values.shape).reshape(2, -1)
    x, y = transform.c + size * column, transform.f - size * row
    cells = gpd.GeoSeries(shapely.box(x, y - size, x + size, y), crs=crs).to_crs(4326)
    areas = np.array([abs(GEOD.geometry_area_perimeter(cell)[0]) for cell in cells])
    found = read_population(RasterSource(path, "per-km2"), AROUND)
    assert found.numbers("population").sum() == pytest.approx(values.ravel() @ areas / 1e6, 1e-5)
    assert (found.ids[-1], found.lon[-1]) == ("r9c9", pytest.approx(cells[99].centroid.x))


def test_cells_count_by_their_share_of_the_area_also_when_merged(tmp_path, monkeypatch):
    path = write(tmp_path / "a.tif", np.full((10, 10), 7, "int16"), 4326, near_town(4326, 0.001))
    circle = shapely.Point(11.005, 48.005).buffer(0.0037)
    monkeypatch.setattr(rasters, "_CELLS_A_READ", 24)
    for most in (1000, 10):
        monkeypatch.setattr(rasters, "_MOST_POINTS", most)
        found = read_population(RasterSource(path), circle)
        assert len(found) <= most
        assert found.numbers("population").sum() == pytest.approx(7 * circle.area / 1e-6)


def test_longitudes_may_run_to_360(tmp_path):
    path = write(
        tmp_path / "a.tif", np.ones((180, 360), "uint8"), 4326, rasterio.Affine(1, 0, 0, 0, -1, 90)
    )
    found = read_population(RasterSource(path), shapely.box(-2, 50, 1, 51))
    assert sorted(found.lon) == [-1.5, -0.5, 0.5]


def test_a_raster_is_demand_and_is_clipped_to_the_roads(index, tmp_path):
    values = np.zeros((10, 200), "float32")
    values[5, [2, 199]], values[6, 3] = 40, -99
    path = write(tmp_path / "density.tif", values, 4326, near_town(4326, 0.001))
    with pytest.warns(InputWarning) as caught:
        made = analysis.service_areas(index, SITE, path, breaks=[5000])
    assert (made.covered_weight, made.uncovered_weight) == (40, 0)
    assert ["negative" in str(own.message) for own in caught] == [True, False]
    assert "tells of a density" in str(caught[1].message)
    for wrong, cause in (
        ({"demand_band": 2}, "no band 2"),
        ({"weight": "people"}, "no field people"),
        ({"boundary": shapely.box(11, 47, 11.1, 47.1)}, "holds nobody in this area"),
    ):
        with pytest.raises(InputError, match=cause):
            analysis.regions(index, SITE, path, **wrong)
    with pytest.raises(InputError, match="does not say where it lies"):
        analysis.nearest(index, SITE, write(path, values, None, near_town(4326, 0.001)))
    path.write_text("<VRTDataset/>")
    with pytest.raises(InputError, match="Cannot read"):
        analysis.nearest(index, SITE, path)


def test_manhattan_holds_its_people():
    source = RasterSource(real("manhattan/population-density-20m.tif.zip"), "per-m2")
    found = read_population(source, shapely.box(-75, 40, -73, 41.5))
    assert found.numbers("population").sum() == pytest.approx(1.50e6, 0.005)


def test_each_cell_of_the_cost_raster_costs_what_a_point_there_does(index, tmp_path):
    flood = gpd.GeoSeries([shapely.box(400, -100, 600, 100)], crs=GROUND.crs)
    analysis.regions(index, SITE, closed=flood, cell_size=50).geotiff(tmp_path / "cost.tif")
    with rasterio.open(tmp_path / "cost.tif") as raster:
        costs, crs = raster.read(1, masked=True), raster.crs.to_epsg()
        x, y = raster.xy(*np.indices(costs.shape).reshape(2, -1))
    cells = gpd.GeoSeries(shapely.points(x, y), crs=crs)
    truth = analysis.nearest(index, SITE, cells, closed=flood).total_cost.to_numpy()
    is_known = ~costs.mask.ravel()
    assert is_known.sum() > 50
    np.testing.assert_allclose(costs.compressed(), truth[is_known], atol=0.01)
    assert np.isnan(truth).any()


def test_districts_share_out_a_raster_whose_own_crs_holds(tmp_path, index):
    path = write(tmp_path / "people.tif", np.full((2, 2), 5.0), "EPSG:3857", near_town(3857, 50))
    with pytest.warns(InputWarning, match="names its own CRS, so EPSG:4326 has no effect"):
        plan = analysis.districts(index, SITE, path, demand_crs="EPSG:4326")
    assert plan.districts["population"].tolist() == [20]
