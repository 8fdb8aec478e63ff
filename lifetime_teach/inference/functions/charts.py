"""The likelihood region, and two charts: ways to give each of its points coordinates.

A chart maps a cylinder onto the region. The first coordinate runs from −1 to 1 along one
parameter. The others lie in the unit ball, whose surface is mapped to the region's boundary.
"""

from collections.abc import Sequence

import numpy as np

from ...arrays import Array, Numbers
from ..maximum import Maximum, Quantity
from ..numerics import links
from ..numerics.roots import first_root
from ..profile import (
    LOG_SIGMA_SPAN,
    TRUNCATED_LOG_SIGMA_SPAN,
    TRUNCATED_SPAN,
    Profile,
)

# A boundary is found when √(2 · drop) is this near to its target.
_AT_THE_BOUNDARY = 1e-5
# A model counts as inside if its ℓ is less than this below the cut.
_SLACK = 1e-5
# Where ℓ stops having a value, a root is found just outside. This factor brings it inside.
_JUST_INSIDE = 1 - 1e-12
# The ridge is traced at this many points. Up to `_REFINEMENTS` times, a point is added between
# two whose midpoint keeps less than `_STRAIGHT` of their height above the cut.
_RIDGE_POINTS = 17
_REFINEMENTS = 3
_STRAIGHT = 0.8
# No axis is longer than this, so that a flat direction does not hide the others.
_LONGEST_AXIS = 10.0
# Models are tried at these shares of the way to a far one, and need this share of its height.
_SHARES_OF_THE_WAY = np.geomspace(1e-8, 1, 40)
_AS_GOOD = 0.99
_SIDES = np.array([-1, 1])


def coordinate_profiles(maximum: Maximum) -> list[Profile]:
    """The profile of each free entry of the vector, for one of the library's likelihoods."""
    likelihood = maximum.likelihood
    truncated = likelihood.rows.window is not None
    profiles = []
    span: float
    for index in likelihood.free:
        if index == likelihood.sigma_index:
            span = TRUNCATED_LOG_SIGMA_SPAN if truncated else LOG_SIGMA_SPAN
        else:
            span = TRUNCATED_SPAN if truncated else Quantity.span
        profiles.append(Profile(maximum, coordinate(maximum, index, span)))
    return profiles


def coordinate(maximum: Maximum, index: int, span: float) -> Quantity:
    """One entry of the vector, as a quantity that is followed as far as `span`."""
    limits = Quantity.limits
    if maximum.bounds is not None:
        limits = maximum.bounds[0][index], maximum.bounds[1][index]
    return Quantity(
        "",
        links.IDENTITY,
        lambda vector: vector[..., index],
        span=span,
        limits=limits,
        index=index,
        stays_unimodal=True,
    )


class Region:
    """The models whose ℓ is within z²/2 of the maximum."""

    def __init__(self, maximum: Maximum, z: float, profiles: Sequence[Profile]) -> None:
        self.maximum = maximum
        self.z = z
        self.profiles = profiles
        self.free = maximum.likelihood.free
        self.cut = maximum.loglik - z * z / 2
        self._spans = np.full(len(maximum.vector), np.inf)
        self._spans[self.free] = [profile.quantity.span for profile in profiles]

    def loglik(self, vectors: Array) -> Array:
        """ℓ, with no time spent on the vectors that are NaN."""
        wanted = ~np.isnan(vectors).any(-1)
        loglik = np.full(wanted.shape, -np.inf)
        if np.count_nonzero(wanted):
            loglik[wanted] = self.maximum.likelihood.loglik(vectors[wanted])
        return loglik

    def contains(self, vectors: Array) -> Array:
        return self.loglik(vectors) >= self.cut - _SLACK

    def along(self, origins: Array, directions: Array, distances: Array) -> Array:
        """Points on rays. A ray that meets a parameter's bound slides along it."""
        vectors = origins + distances[..., None] * directions
        return vectors if self.maximum.bounds is None else vectors.clip(*self.maximum.bounds)

    def distances(
        self, origins: Array, directions: Array, guess: Numbers = None
    ) -> tuple[Array, Array]:
        """How far each ray runs inside the region, and whether it is cut off without leaving.

        Without a `guess`, each direction should be about one standard error long.
        """
        at_origin = self.loglik(origins)
        room = np.sqrt(2 * np.maximum(at_origin - self.cut, 0)) + np.zeros(directions.shape[:-1])

        def excess(distances: Array) -> Array:
            drop = at_origin - self.loglik(self.along(origins, directions, distances))
            return np.sign(drop) * np.sqrt(2 * abs(drop)) - room

        reach = (self._spans / abs(directions)).min(-1)
        first = room if guess is None else np.full(room.shape, guess)
        distances = first_root(excess, -room, first, reach, _AT_THE_BOUNDARY)
        return np.minimum(distances, reach) * _JUST_INSIDE, np.isinf(distances)

    def axes(self, hessians: Array, free: Array) -> Array:
        """For each Hessian in the parameters `free`, a move of one standard error in each."""
        usable = np.isfinite(hessians).all((-2, -1), keepdims=True)
        curvatures, directions = np.linalg.eigh(np.where(usable, hessians, np.eye(len(free))))
        lengths = np.minimum(abs(curvatures) ** -0.5, _LONGEST_AXIS)
        axes = np.zeros((*hessians.shape[:-1], len(self.maximum.vector)))
        axes[..., free] = (directions * lengths[..., None, :]) @ directions.mT
        return axes


class Ellipsoid:
    """The chart of the region's quadratic approximation. It never evaluates ℓ."""

    def __init__(self, region: Region) -> None:
        self._centre = region.maximum.vector
        information = np.linalg.pinv(region.maximum.covariance, hermitian=True)
        self._axes = region.z * region.axes(information, region.free)

    def __call__(self, places: Array) -> Array:
        angle = np.pi / 2 * places[..., :1]
        in_ball = np.concatenate([np.sin(angle), np.cos(angle) * places[..., 1:]], axis=-1)
        return self._centre + in_ball @ self._axes


class Slices:
    """The chart that cuts the region into slices, each at one value of a parameter.

    The best models of the slices form a ridge. A slice is reached by rays from the ridge, so the
    chart follows a region that is curved, or that goes on without end.
    """

    def __init__(self, region: Region, profile: Profile) -> None:
        self.region = region
        self._profile = profile
        self._index = profile.quantity.index
        self._centre = float(profile.centre)
        ends, _ = profile.ends(region.z, _SIDES)
        # For the two sides: whether the slices go on beyond the chart, and whether that is because
        # the search for their end failed.
        self.is_open = ~np.isfinite(ends)
        self.is_lost = np.isnan(ends)
        ends = np.where(self.is_open, self._farthest(), ends)
        self._unit = min(region.z * float(profile.se), 1.0) if profile.se > 0 else 1.0
        self._stretch = np.arcsinh(abs(ends - self._centre) * _JUST_INSIDE / self._unit)
        self._trace_ridge()

    def __call__(self, places: Array) -> Array:
        """The vector at each place; NaN if that is not in the region."""
        vectors = self.rays(places)[0]
        return np.where(self.region.contains(vectors)[..., None], vectors, np.nan)

    def rays(self, places: Array) -> tuple[Array, Array]:
        """The vector at each place, and whether it is on a ray that never leaves the region."""
        values = self._values(places[..., 0])
        origins = self._between(self._ridge, values)
        across = places[..., 1:]
        if not across.size:
            return origins, np.zeros(values.shape, dtype=bool)
        radius = np.linalg.norm(across, axis=-1)
        unit = np.where(radius[..., None] > 0, across / radius[..., None], 1.0)
        directions = np.vecdot(self._between(self._axes, values).mT, unit[..., None, :])
        lengths, is_endless = self.region.distances(origins, directions)
        # On a very long ray, equal steps in the radius multiply the distance by equal factors.
        distances = np.sinh(radius * np.arcsinh(lengths))
        return self.region.along(origins, directions, distances), is_endless

    def _farthest(self) -> Array:
        quantity = self._profile.quantity
        return np.clip(self._centre + _SIDES * quantity.span, *quantity.limits)

    def _values(self, first: Array) -> Array:
        """The parameter's value for each first coordinate."""
        side = (first > 0).astype(int)
        # Towards a rounded end, the sine makes the width of the slices shrink evenly.
        share = np.where(self.is_open[side], first, np.sin(np.pi / 2 * first))
        return self._centre + self._unit * np.sinh(share * self._stretch[side])

    def _trace_ridge(self) -> None:
        region = self.region
        values = np.unique(self._values(np.linspace(-1, 1, _RIDGE_POINTS)))
        ridge = self._best_inside(values)
        for _ in range(_REFINEMENTS):
            heights = region.loglik(ridge) - region.cut
            midpoints = (ridge[1:] + ridge[:-1]) / 2
            expected = _STRAIGHT * (heights[1:] + heights[:-1]) / 2 - _SLACK
            curved = region.loglik(midpoints) - region.cut < expected
            if not curved.any():
                break
            ridge = np.vstack([ridge, self._best_inside(midpoints[curved, self._index])])
            ridge = ridge[ridge[:, self._index].argsort()]
        self._ridge = ridge
        # Far out, ℓ may have no digits left. The chart then ends with the ridge.
        reached = abs(ridge[[0, -1], self._index] - self._centre)
        self._stretch = np.where(self.is_open, np.arcsinh(reached / self._unit), self._stretch)
        others = region.free[region.free != self._index]
        self._axes = region.axes(region.maximum.objective(ridge, others).hessian, others)

    def _best_inside(self, values: Array) -> Array:
        """The best model at each value, where that is in the region."""
        vectors = self._profile.best(values).vector
        vectors[values == self._centre] = self.region.maximum.vector
        vectors = vectors[self.region.contains(vectors)]
        # On a plateau the best model is arbitrarily far out. Take a near one that is as good.
        nearest = np.tile(self.region.maximum.vector, (len(vectors), 1))
        nearest[:, self._index] = vectors[:, self._index]
        far = np.flatnonzero(abs(vectors - nearest).max(-1) > _LONGEST_AXIS)
        if far.size:
            tries = nearest[far] + np.multiply.outer(_SHARES_OF_THE_WAY, (vectors - nearest)[far])
            heights = self.region.loglik(tries) - self.region.cut
            is_as_good = heights >= _AS_GOOD * heights[-1] - _SLACK / 10
            vectors[far] = tries[is_as_good.argmax(axis=0), np.arange(len(far))]
        return vectors

    def _between(self, table: Array, values: Array) -> Array:
        """Interpolate in a `table` that has an entry for each point of the ridge."""
        known = self._ridge[:, self._index]
        position = np.interp(values, known, np.arange(len(known)))
        below = np.floor(position).astype(int)
        above = np.minimum(below + 1, len(known) - 1)
        weight = (position - below).reshape(values.shape + (1,) * (table.ndim - 1))
        return table[below] + weight * (table[above] - table[below])
