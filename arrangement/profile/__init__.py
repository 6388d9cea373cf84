"""Items by criteria as exact numbers: the one place that knows direction, scaling and ties."""

from arrangement.profile.columns import Reading
from arrangement.profile.per_criterion import Weights
from arrangement.profile.profile import Name, Profile, ProfileLike, as_profile

__all__ = ["Name", "Profile", "ProfileLike", "Reading", "Weights", "as_profile"]
