"""Separator strategies, and the hierarchy that they give."""
