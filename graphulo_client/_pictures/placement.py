"""Where the points of a picture go."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphulo_client._algebra.convert import optional

_ROUNDS = 300
_GRAVITY = np.array([0.1, 1.1])
"""Stronger up than across, for a picture that is wider than it is high."""
_BENDS = (0.05, -0.05, 0.1, -0.1, 0.15, -0.15, 0.2, -0.2, 0.27, -0.27, 0.35, -0.35)


def discs(attraction: NDArray[Any], radii: NDArray[Any]) -> NDArray[Any]:
    """Centres for discs that do not overlap. Of several tries, the one with the shortest links."""

    def length(places: NDArray[Any]) -> float:
        return float((attraction * np.linalg.norm(places[:, None] - places, axis=2)).sum())

    tries = min(12, max(2, 240 // len(radii)))
    return min((_packed(attraction, radii, seed) for seed in range(tries)), key=length)


def _packed(attraction: NDArray[Any], radii: NDArray[Any], seed: int) -> NDArray[Any]:
    """NetworkX's layouts know no sizes, so one only gives the start."""
    networkx = optional("networkx")
    extent = np.sqrt((radii**2).sum())
    start = networkx.spring_layout(networkx.from_numpy_array(attraction), iterations=50, seed=seed)
    places = _lying_flat(np.array(list(start.values()))) * extent
    pull = attraction / np.maximum(attraction.sum(axis=1, keepdims=True), 1e-12)
    for strength in np.linspace(0.15, 0, _ROUNDS):
        places += strength * (pull @ places - places - _GRAVITY * places)
        places = _pushed_apart(places, radii)
    for _ in range(_ROUNDS // 3):
        places = _pushed_apart(places, radii)
    # Spreading them all out removes what overlap is left.
    distances = np.linalg.norm(places[:, None] - places, axis=2) + np.diag(2 * radii)
    return np.asarray(places * ((radii[:, None] + radii) / distances).max())


def arc(places: NDArray[Any], radii: NDArray[Any], one: int, other: int) -> NDArray[Any]:
    """The gentlest curve from one disc to another that keeps clear of the rest, if any does."""
    start, end = places[one], places[other]
    along = np.linspace(0, 1, 40)[:, None]
    sideways = 4 * along * (1 - along) * (end - start)[::-1] * (1, -1)
    curves = [start + along * (end - start) + bend * sideways for bend in _BENDS]
    others = np.delete(np.arange(len(radii)), [one, other])

    def hidden(curve: NDArray[Any]) -> int:
        distances = np.linalg.norm(curve[:, None] - places[others], axis=2)
        return int((distances < radii[others] + 0.02).sum())

    return np.asarray(min(curves, key=hidden))


def _pushed_apart(places: NDArray[Any], radii: NDArray[Any]) -> NDArray[Any]:
    """Of two discs that overlap, the smaller gives way more."""
    offsets = places[:, None] - places
    distances = np.maximum(np.hypot(offsets[..., 0], offsets[..., 1]), 1e-9)
    overlaps = np.maximum(radii[:, None] + radii - distances, 0)
    shares = radii**2 / (radii[:, None] ** 2 + radii**2)
    return np.asarray(places + (offsets * (overlaps * shares / distances)[..., None]).sum(axis=1))


def _lying_flat(places: NDArray[Any]) -> NDArray[Any]:
    """Turned so that the longest extent is across."""
    places = places - places.mean(axis=0)
    return np.asarray(places @ np.linalg.eigh(places.T @ places)[1][:, ::-1])


def vertices(graph: Any, centres: set[str]) -> dict[str, Any]:
    """A force-directed layout in which dense groups lie apart, and no point hides another."""
    networkx = optional("networkx")
    links = networkx.to_numpy_array(graph.to_undirected(), weight=None)
    np.fill_diagonal(links, 0)
    # An edge pulls less the fewer neighbours its ends share, and least where it leads to a centre.
    is_centre = np.array([vertex in centres for vertex in graph])
    others = links * ~is_centre * ~is_centre[:, None]
    degrees = np.maximum(others.sum(axis=1), 1)
    shared = (others @ others + 1) / np.sqrt(np.outer(degrees, degrees))
    pull = others * shared**2 + (links - others) * 0.02
    found = networkx.spring_layout(networkx.from_numpy_array(pull), iterations=200, seed=0)
    places = _lying_flat(np.array(list(found.values())))
    # A few vertices that hang by one edge would otherwise take up most of the picture.
    places -= np.median(places, axis=0)
    distances = np.maximum(np.hypot(*places.T), 1e-9)[:, None]
    places *= np.tanh(distances / (1.6 * np.median(distances))) / distances
    room = np.where(is_centre, 0.07, 0).clip(0.55 / np.sqrt(len(graph)))
    for _ in range(_ROUNDS // 5):
        places = _pushed_apart(places, room)
    return dict(zip(graph, places, strict=True))
