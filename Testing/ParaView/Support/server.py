"""A pvserver for tests that run in pvpython."""

import contextlib
import gc
import os
import socket
import subprocess

import harness
from paraview import simple


@contextlib.contextmanager
def connection(ranks):
    """Connects paraview.simple to a new pvserver with the plugin, and checks that it ends well.

    The server connects to the client, so it never listens for others. Keep no proxy beyond the
    block: it would hold the connection open.
    """
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    launcher = [os.environ["COPPICE_MPIEXEC"], "-n", str(ranks)] if ranks > 1 else []
    options = ["--reverse-connection", "--client-host=127.0.0.1", f"--server-port={port}"]
    server = subprocess.Popen([*launcher, harness.program("pvserver"), "--dr", *options])
    try:
        simple.ReverseConnect(str(port))
        simple.LoadPlugin(harness.PLUGIN, remote=True, ns=vars(simple))
        yield
        gc.collect()
        simple.Disconnect()
        simple.Connect()
        assert server.wait(60) == 0
    finally:
        server.terminate()
        server.wait()
