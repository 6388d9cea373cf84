"""Loops that build and check the arrangements of many tiny profiles of three rankings at once.

`decompose` and `verify` spend milliseconds on a profile however small it is, and these loops
microseconds. `triangles` builds, in integers, and `claims` checks without trusting it. The tests
hold each against its counterpart.
"""
