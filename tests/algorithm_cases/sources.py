"""Building and checking networks."""


def cases(town):
    # With every road one-way to the north or the east, the grid is one trap.
    return {
        "buildnetwork": ({"INPUT": town.roads, "STRATEGY": 1}, {"OUTPUT": None}),
        "diagnosenetwork": ({"INPUT": town.roads, "DEFAULT_DIRECTION": 0}, {"OUTPUT": 1}),
        "snaplegs": ({"NETWORK": town.network, "POINTS": town.demand}, {"OUTPUT": 36}),
    }
