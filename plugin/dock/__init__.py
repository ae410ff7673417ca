"""The dock. Its panels only gather inputs and show outputs."""
