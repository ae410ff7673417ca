"""One module for each section of the performance page.

A suite's docstring is the section's text: a title, and then the method. Its ``run()`` yields
`Row`s, and raises if a peer's answers differ from ours.
"""
