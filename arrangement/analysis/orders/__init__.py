"""The optimal orders of pairwise data, and the distance from any order to the regions."""
