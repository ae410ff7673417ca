"""Cases for tests/desktop/test_qgis_process.py, which says what they are."""


def cases(town):
    common = {"NETWORK": town.network, "SITES": town.sites, "DEMAND": town.demand}
    weighed = {**common, "DEMAND_WEIGHT_FIELD": "people"}
    return {
        "nearestsites": ({**common, "K": 2, "GEOMETRY": 2}, {"OUTPUT": 2 * 36}),
        "regions": (weighed, {"OUTPUT": 4, "OUTPUT_SITES": 4, "OUTPUT_DEMAND": 36}),
        "serviceareas": ({**weighed, "BREAKS": "10, 20", "OVERLAP": 2}, {"OUTPUT": 2}),
        "closestpair": ({"NETWORK": town.network, "SITES": town.sites}, {"OUTPUT": 1}),
        "odmatrix": (
            {"NETWORK": town.network, "ORIGINS": town.demand, "DESTINATIONS": town.sites},
            {"OUTPUT": 36 * 4},
        ),
        "dispatchreplay": (
            {"NETWORK": town.network, "UNITS": town.sites, "INCIDENTS": town.demand},
            {"OUTPUT": 36, "OUTPUT_LINES": 36},
        ),
    }
