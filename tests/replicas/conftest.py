"""One Ceph serves all tests, and each test has a prefix of its own. run.sh runs them."""

import os
import signal
import tempfile
from pathlib import Path

import pytest

from ceph import Ceph
from cluster import BUCKET, Cluster
from relay import Relay


@pytest.fixture(scope="session")
def ceph():
    # The user's own accounts and clusters play no part.
    for name in [name for name in os.environ if name.startswith(("AWS_", "CEPH_"))]:
        del os.environ[name]
    os.environ.update(AWS_CONFIG_FILE=os.devnull, AWS_SHARED_CREDENTIALS_FILE=os.devnull,
                      AWS_EC2_METADATA_DISABLED="true")
    with tempfile.TemporaryDirectory(prefix="weft-ceph-") as folder:
        ceph = Ceph(Path(folder))
        try:
            ceph.start()
            ceph.s3.create_bucket(Bucket=BUCKET)
            yield ceph
        finally:
            ceph.stop()


@pytest.fixture
def cluster(ceph, tmp_path):
    cluster = Cluster(ceph, tmp_path)
    yield cluster
    codes = [server.process.poll() for server in cluster.servers]
    for server in cluster.servers:
        server.stop(signal.SIGKILL)
    if "radosgw" not in ceph.daemons:
        ceph.start_gateway()
    for server, code in zip(cluster.servers, codes):
        assert code in (None, 0, -signal.SIGKILL), f"weftd crashed: {server.log()}"
        assert ceph.secret not in server.log() and ceph.key_id not in server.log()


@pytest.fixture
def relay(ceph):
    with Relay(ceph.port) as relay:
        yield relay
