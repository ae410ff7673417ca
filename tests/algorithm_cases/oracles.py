"""Cases for tests/desktop/test_qgis_process.py, which says what they are."""


def cases(town):
    given = {"NETWORK": town.network, "SITES": town.sites, "DEMAND": town.demand, "LABEL": "fire"}
    return {"approximatenearest": (given, {"OUTPUT": 36})}
