"""A gateway's machine that goes down closes no socket: its packets just stop."""

import ctypes
import socket
import struct
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from graphulo_client import ConnectionFailedError
from graphulo_client._gateway import keepalive
from graphulo_client._gateway.channel import Channel
from tests.support.processes import PATIENCE_SECONDS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a socket filter")

SO_ATTACH_FILTER = 26
BPF_RETURN = 6


def drop_all_packets(connection):
    program = ctypes.create_string_buffer(struct.pack("HBBI", BPF_RETURN, 0, 0, 0))
    described = struct.pack("HP", 1, ctypes.addressof(program))
    connection.setsockopt(socket.SOL_SOCKET, SO_ATTACH_FILTER, described)


@pytest.mark.ci
@pytest.mark.parametrize("request_arrives", [False, True])
def test_a_call_to_a_silent_machine_fails(monkeypatch, request_arrives):
    monkeypatch.setattr(keepalive, "SILENCE_SECONDS", 4)
    with (
        ThreadPoolExecutor() as threads,
        socket.create_server(("127.0.0.1", 0)) as listener,
        closing(Channel(*listener.getsockname())) as channel,
        listener.accept()[0] as peer,
    ):
        if not request_arrives:
            drop_all_packets(peer)
        call = threads.submit(channel.call, "logout", "")
        if request_arrives:
            assert peer.recv(1024)
            peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
            drop_all_packets(peer)
        with pytest.raises(ConnectionFailedError, match=r"stopped answering .*timed out"):
            call.result(PATIENCE_SECONDS)
