"""Lines in a convex polygon, as a doubly connected edge list.

`mesh` builds it in four steps: `chords` clips, `crossings` sorts, `links` joins, `faces` measures.
"""
