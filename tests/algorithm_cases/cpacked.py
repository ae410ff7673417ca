"""Cases for tests/desktop/test_qgis_process.py, which says what they are."""


def cases(town):
    given = {"NETWORK": town.network}
    return {
        "packedness": (given, {"OUTPUT": None, "OUTPUT_BALL": 1}),
        "wspd": ({**given, "COUNT": 3}, {"OUTPUT": 3}),
        "treecover": (given, {"OUTPUT": None}),
    }
