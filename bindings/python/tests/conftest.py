import socket

import pytest

import topway


@pytest.fixture
def display():
    with topway.Display("sim") as display:
        yield display


@pytest.fixture
def silent_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"tcp://127.0.0.1:{server.getsockname()[1]}"
