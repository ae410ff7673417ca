"""The index: shortcuts over a separator hierarchy, and the distances and routes in it."""
