"""Cases for tests/desktop/test_qgis_process.py, which says what they are."""


def cases(town):
    return {
        "separatorhierarchy": (
            {"NETWORK": town.network, "LEVEL": 1},
            {"OUTPUT": None, "OUTPUT_SEPARATORS": None},
        ),
        "compareseparators": ({"NETWORK": town.network}, {"OUTPUT": 5, "OUTPUT_NETWORK": None}),
    }
