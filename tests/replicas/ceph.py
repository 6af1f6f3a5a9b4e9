"""A Ceph of one monitor, one OSD in memory and an S3 gateway, all on 127.0.0.1."""

import ctypes
import secrets
import signal
import socket
import subprocess
import uuid

import botocore.config
import botocore.session

from harness import PATIENCE_SECONDS, wait_until

CONFIG = """\
[global]
fsid = {fsid}
mon host = v2:127.0.0.1:{monitor_port}
public addr = 127.0.0.1
cluster addr = 127.0.0.1
auth cluster required = none
auth service required = none
auth client required = none
ms mon client mode = crc
run dir = {folder}
crash dir = {folder}
keyring = {folder}/keyring
admin socket =
log file = {folder}/$name.log
mon cluster log file = {folder}/cluster.log
mon data = {folder}/mon
mon data avail crit = 0
paxos propose interval = 0.05
osd data = {folder}/osd
osd objectstore = memstore
osd crush chooseleaf type = 0
osd pool default size = 1
osd pool default pg num = 1
osd pool default pgp num = 1
osd pool default pg autoscale mode = off
rgw data = {folder}
rgw frontends = beast endpoint=127.0.0.1:{gateway_port}
rgw thread pool size = 16
rgw enable gc threads = false
rgw enable lc threads = false
"""


def free_ports(count):
    """Below the range that the kernel hands out, so that none is taken while a daemon is down."""
    ports = set()
    while len(ports) < count:
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", 10000 + secrets.randbelow(20000)))
            except OSError:
                continue
            ports.add(probe.getsockname()[1])
    return ports


def die_with_parent():
    pr_set_pdeathsig = 1
    ctypes.CDLL(None).prctl(pr_set_pdeathsig, signal.SIGKILL)


class Ceph:
    """`s3` is a stock client, and `keys` the environment that gives a server access."""

    def __init__(self, folder):
        self.folder = folder
        self.daemons = {}
        self.monitor_port, self.port = free_ports(2)
        self.endpoint = f"http://127.0.0.1:{self.port}"
        self.key_id, self.secret = secrets.token_hex(10), secrets.token_hex(20)
        self.keys = {"AWS_ACCESS_KEY_ID": self.key_id, "AWS_SECRET_ACCESS_KEY": self.secret}
        self.s3 = botocore.session.Session().create_client(
            "s3", "us-east-1", endpoint_url=self.endpoint, aws_access_key_id=self.key_id,
            aws_secret_access_key=self.secret,
            config=botocore.config.Config(proxies={}, s3={"addressing_style": "path"}))

    def start(self):
        fsid = uuid.uuid4()
        (self.folder / "ceph.conf").write_text(CONFIG.format(
            fsid=fsid, folder=self.folder, monitor_port=self.monitor_port, gateway_port=self.port))
        (self.folder / "keyring").touch()
        (self.folder / "osd").mkdir()
        self.run("monmaptool", "--create", "--fsid", fsid, "--addv", "a",
                 f"[v2:127.0.0.1:{self.monitor_port}]", "monmap")
        self.run("ceph-mon", "--id", "a", "--mkfs", "--monmap", "monmap")
        self.spawn("ceph-mon", "--id", "a")
        self.wait_for("ceph-mon", self.monitor_port)
        self.run("ceph", "osd", "create")
        self.run("ceph-osd", "--id", "0", "--mkfs")
        self.spawn("ceph-osd", "--id", "0")
        self.run("radosgw-admin", "user", "create", "--uid", "weft", "--display-name", "weft",
                 "--access-key", self.key_id, "--secret-key", self.secret)
        self.start_gateway()

    def start_gateway(self):
        self.spawn("radosgw")
        self.wait_for("radosgw", self.port)
        self.s3.list_buckets()

    def stop_gateway(self):
        self.kill("radosgw")

    def stop(self):
        for program in list(self.daemons):
            self.kill(program)

    def command(self, program, *arguments):
        return [str(part) for part in (program, "--conf", self.folder / "ceph.conf", *arguments)]

    def run(self, *command):
        done = subprocess.run(self.command(*command), cwd=self.folder, capture_output=True,
                              text=True, timeout=PATIENCE_SECONDS)
        assert done.returncode == 0, f"{command[0]} failed: {done.stderr}"

    def spawn(self, program, *arguments):
        with open(self.folder / f"{program}.out", "ab") as out:
            self.daemons[program] = subprocess.Popen(
                self.command(program, "-f", *arguments), cwd=self.folder, stdout=out, stderr=out,
                preexec_fn=die_with_parent)

    def wait_for(self, program, port):
        def listens():
            output = self.folder / f"{program}.out"
            assert self.daemons[program].poll() is None, f"{program} ended: {output.read_text()}"
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0
        wait_until(listens)

    def kill(self, program):
        daemon = self.daemons.pop(program)
        daemon.kill()
        daemon.wait()
