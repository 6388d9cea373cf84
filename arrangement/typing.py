"""The aliases that appear in public signatures. The classes there are in `arrangement` itself."""

from arrangement.analysis import End, InTop, NeverFirst, Source, Where
from arrangement.io import InputFile, Levels, Picks, RowFilter
from arrangement.profile import Missing, Name, ProfileLike, Weights
from arrangement.regions import Pair, Share
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.files import FilePath
from arrangement.weights import Within

__all__ = [
    "Array",
    "End",
    "FilePath",
    "InTop",
    "InputFile",
    "Levels",
    "Missing",
    "Name",
    "NeverFirst",
    "Pair",
    "Picks",
    "Point",
    "ProfileLike",
    "RowFilter",
    "Share",
    "Source",
    "Vector",
    "Weights",
    "Where",
    "Within",
]
