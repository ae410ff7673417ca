"""What every algorithm shares, shown on Nearest sites."""

import pytest
from qgis.core import QgsProcessingException

from support.algorithms import Log, layer, rows, run


@pytest.fixture
def street(desktop):
    """A one-way road of 1 km with a site at each end, and a house 300 m along it."""
    roads = [("LineString (0 0, 1000 0)", "F", 36)]
    sites = [("Point (0 0)", "west"), ("Point (1000 0)", "east")]
    return {
        "INPUT": layer("LineString", "way:string kmh:double", roads, name="roads"),
        "SITES": layer("Point", "code:string", sites, name="sites"),
        "SITES_ID_FIELD": "code",
        "DEMAND": layer("Point", "id:string", [("Point (300 10)", "007"), (None, "lost")]),
    }


def nearest(parameters, log=None, **more):
    result = run("nearestsites", log, **{**parameters, **more})["OUTPUT"]
    return rows(result, "demand_id", "site_id", "total_cost", "status")


def test_the_network_parameters_of_qgis_apply(street):
    lost = ("lost", None, None, "no_geometry")
    assert nearest(street) == [("007", "west", pytest.approx(310, abs=0.01), "ok"), lost]
    timed = {"STRATEGY": 1, "SPEED_FIELD": "kmh", "LEGS": False}
    one_way = {"DIRECTION_FIELD": "way", "VALUE_FORWARD": "F"}
    assert nearest(street, **timed, **one_way)[0][1:3] == ("east", pytest.approx(70, abs=0.01))
    assert nearest(street, POINT_TOLERANCE=5)[0] == ("007", None, None, "too_far")


def test_a_layer_is_built_again_only_when_it_changes(street):
    def cost_and_built():
        log = Log()
        found = nearest(street, log, STRATEGY=1, SPEED_FIELD="kmh", LEGS=False)
        return round(found[0][2]), "Built the network." in log.infos

    assert [cost_and_built(), cost_and_built()] == [(30, True), (30, False)]
    roads = street["INPUT"]
    roads.startEditing()
    roads.changeAttributeValue(1, 1, 18)
    assert cost_and_built() == (60, True)
    roads.rollBack()
    assert cost_and_built() == (30, False)


def test_faults_and_warnings_reach_the_user(street):
    with pytest.raises(QgsProcessingException, match=r"^sites has no site with the label fire"):
        nearest(street, LABEL="fire")
    with pytest.raises(QgsProcessingException, match="Choose a road layer"):
        nearest(street, INPUT=None)
    log = Log()
    nearest(street, log, SITES=street["DEMAND"], SITES_ID_FIELD=None)
    assert ["serve nothing (1): lost" in text for text in log.warnings] == [True]


def test_cancelling_gives_no_result(street):
    log = Log()
    log.progressChanged.connect(log.cancel)
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        nearest(street, log)
