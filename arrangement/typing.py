"""The aliases that appear in public signatures. The classes there are in `arrangement` itself."""

from arrangement.analysis import (
    End,
    InTop,
    LeaderChance,
    NeverFirst,
    NewLeader,
    Source,
    UncertaintyLike,
    Where,
)
from arrangement.io import InputFile, Levels, Picks, RowFilter
from arrangement.profile import Missing, Name, ProfileLike, Weights
from arrangement.regions import Pair, Share
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.files import FilePath
from arrangement.weights import Prior, Within

__all__ = [
    "Array",
    "End",
    "FilePath",
    "InTop",
    "InputFile",
    "LeaderChance",
    "Levels",
    "Missing",
    "Name",
    "NeverFirst",
    "NewLeader",
    "Pair",
    "Picks",
    "Point",
    "Prior",
    "ProfileLike",
    "RowFilter",
    "Share",
    "Source",
    "UncertaintyLike",
    "Vector",
    "Weights",
    "Where",
    "Within",
]
