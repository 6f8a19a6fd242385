"""A Matrix with the reading interface of a NetworkX graph."""

from graphulo_client._networkx.wrapped.graph import DatabaseGraph

__all__ = ["DatabaseGraph"]
