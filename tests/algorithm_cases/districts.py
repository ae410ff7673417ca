"""Cases for tests/desktop/test_qgis_process.py, which says what they are."""


def cases(town):
    given = {"NETWORK": town.network, "DEMAND": town.demand, "DEMAND_WEIGHT_FIELD": "people"}
    plan = {"OUTPUT": 36, "OUTPUT_DISTRICTS": 4, "OUTPUT_REPORT": None}
    return {
        "districts": ({**given, "SITES": town.sites, "DEVIATION": 0.1}, plan),
        "choosesites": ({**given, "CANDIDATES": town.sites, "COUNT": 2}, {"OUTPUT": 2}),
    }
