"""Which partitions of the work table run tasks, and which keep those tasks' large runs."""

from collections.abc import Sequence


def pair_up(servers: Sequence[str]) -> dict[int, int]:
    """From each partition's server to a store for each task's partition, server by server.

    Accumulo deals tablets out evenly but in no order. Pairs within a server give each server as
    many tasks as the others, and keep a task's writes off the network.
    """
    by_server: dict[str, list[int]] = {}
    for partition, server in enumerate(servers):
        by_server.setdefault(server, []).append(partition)
    odd_ones = [own.pop() for own in by_server.values() if len(own) % 2]
    stores: dict[int, int] = {}
    for group in (*by_server.values(), odd_ones):
        half = len(group) // 2
        stores.update(zip(group[:half], group[half:], strict=False))
    return stores or {0: 0}


def choose(partitions: Sequence[int], count: int, *, on_few_servers: bool) -> list[int]:
    """This many of the task partitions, which come server by server.

    Tasks are spread over all servers, unless each server that takes part must copy an operand.
    """
    if on_few_servers:
        return list(partitions[:count])
    return [partitions[task * len(partitions) // count] for task in range(count)]
