"""Cases for tests/desktop/test_qgis_process.py, which says what they are."""


def cases(town):
    places = {"SITES": town.sites, "DEMAND": town.demand}
    return {
        "linkedgroups": ({"SITES": town.sites, "DEFAULT_RANGE": 10}, {"OUTPUT": 4}),
        "separatorcircles": ({"POINTS": town.demand}, {"OUTPUT": None, "OUTPUT_POINTS": 36}),
        "detourratio": ({"INPUT": town.roads, **places}, {"OUTPUT": 36}),
    }
