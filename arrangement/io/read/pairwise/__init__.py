"""Files of pairwise evidence: a square matrix, a list of games, or ballots."""
