"""The standard errors of measures that come from random weights.

Each follows from the sampled values and the number of samples, with no second pass. Where those do
not fix an error, it is bounded from above.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from arrangement.analysis.measures.hierarchy import LEVELS, poth_error, quantiles
from arrangement.support.exact import Array
from arrangement.support.records import frozen

SHARES = "first_shares", "position_shares", "pairwise_shares"


def share_errors(shares: Any, samples: int) -> Any:
    """Return the standard errors of shares. For 0 or 1, suppose that one sample had differed."""
    return np.sqrt(np.maximum(shares * (1 - shares), (samples - 1) / samples**2) / samples)


def interval_errors(shares: Array, samples: int) -> Array:
    """Return how far each position quantile moves when its level moves by one standard error."""
    step, middle = share_errors(np.array(LEVELS, float), samples), quantiles(shares)
    return np.maximum(middle - quantiles(shares, step), quantiles(shares, -step) - middle)


def standard_errors(found: dict[str, Any], shares: Array, samples: int) -> dict[str, Any]:
    """Return the errors of the estimated fields of `Measures`, and of those of its rankability.

    `found` has the fields by name, and `shares` are those of the regions that the samples saw.
    """
    estimated = found["estimated"]
    errors = {name: share_errors(found[name], samples) for name in SHARES if name in estimated}
    if "expected_positions" in estimated:
        means, items = found["expected_positions"], len(found["expected_positions"])
        own = errors["expected_positions"] = np.sqrt(_position_variances(found) / samples)
        errors |= {"sucra": own / max(items - 1, 1), "poth": poth_error(means, own)}
    if "position_intervals" in estimated:
        errors["position_intervals"] = interval_errors(found["position_shares"], samples)
    if "central_weights" in estimated:
        firsts = dict(zip(found["items"], samples * found["first_shares"]))
        # A weight with the mean w lies between 0 and 1, so its variance is at most w (1 - w).
        errors["central_weights"] = {
            item: tuple(math.sqrt(max(w * (1 - w), 0) / max(firsts[item], 1)) for w in center)
            for item, center in found["central_weights"].items()
        }
    if "rankability" in estimated:
        errors |= _rankability_errors(found, shares, samples)
    return {name: frozen(e) if isinstance(e, np.ndarray) else e for name, e in errors.items()}


def _position_variances(found: dict[str, Any]) -> Array:
    means, shares = found["expected_positions"], found["position_shares"]
    if shares.shape[1] == len(means):
        return (shares @ np.arange(1, len(means) + 1) ** 2 - means**2).clip(0)
    best, worst = found["position_ranges"].T
    return ((means - best) * (worst - means)).clip(0)  # Bhatia and Davis's bound


def _rankability_errors(found: dict[str, Any], shares: Array, samples: int) -> dict[str, float]:
    """Return the errors of the rankability's fields. That of the entropy includes its bias."""
    summary = found["rankability"]
    variance = shares @ (np.log2(shares) + summary.entropy) ** 2
    bias = (len(shares) - 1) / (2 * samples * math.log(2))  # Miller and Madow's
    entropy = math.sqrt(variance / samples + bias**2)
    errors = {
        "entropy": entropy,
        "effective_rankings": summary.effective_rankings * math.log(2) * entropy,
        "largest_share": float(share_errors(summary.largest_share, samples)),
    }
    if "pairwise_shares" in found["estimated"]:
        above = found["pairwise_shares"][np.triu_indices(len(found["items"]), 1)]
        # Each pair adds 2 p (1 - p), and the error of a sum is at most the sum of the errors.
        slopes, own = np.abs(2 - 4 * above), np.sqrt(above * (1 - above) / samples)
        errors["expected_distance"] = float((slopes * own + 2 * own**2).sum())
    return errors
