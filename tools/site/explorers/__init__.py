"""Records the lessons' explorers, so that a page can show them without Python.

`cells` finds them in the notebooks, `grids` chooses their positions, `camera` takes one frame,
`recording` takes all frames of an explorer, and `store` keeps what has not changed.
"""
