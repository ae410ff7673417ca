"""Sites: the nearest one, the assignment of the whole network, and regions."""
