"""Pictures with matplotlib. The servers count, and only what is drawn reaches the client."""

from graphulo_client._pictures.communities import plot_communities
from graphulo_client._pictures.degrees import plot_degrees
from graphulo_client._pictures.sparsity import plot_sparsity
from graphulo_client._pictures.subgraph import plot_subgraph
from graphulo_client._pictures.topics import plot_topics

__all__ = ["plot_communities", "plot_degrees", "plot_sparsity", "plot_subgraph", "plot_topics"]
