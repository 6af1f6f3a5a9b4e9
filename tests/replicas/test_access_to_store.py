"""Keys, settings, and a store that is busy or points elsewhere."""

import subprocess

import pytest

from cluster import gfa, holds
from harness import BIN, PATIENCE_SECONDS, environment
from relay import Relay


def test_a_server_does_not_start_without_the_right_keys_and_bucket(cluster, ceph):
    for settings, cause in [
            ({"keys": ceph.keys | {"AWS_SECRET_ACCESS_KEY": "not-it"}}, "SignatureDoesNotMatch"),
            ({"keys": ceph.keys | {"AWS_ACCESS_KEY_ID": "not-it"}}, "InvalidAccessKeyId"),
            ({"keys": {}}, "set AWS_ACCESS_KEY_ID"),
            ({"store": "s3://absent"}, "NoSuchBucket"),
            ({"store": "s3://weft/../other"}, "--store must be"),
            ({"s3_endpoint": None}, "go together"),
            ({"s3_endpoint": f"http://me:not-it@127.0.0.1:{ceph.port}"}, "--s3-endpoint must be"),
            ({"s3_part_bytes": 0}, "at least 1")]:
        with pytest.raises(RuntimeError, match=cause) as failure:
            cluster.start(**settings)
        assert "not-it" not in str(failure.value) and ceph.secret not in str(failure.value)


def test_keys_in_a_file_come_first_and_can_be_rotated(cluster, ceph):
    file = cluster.folder / "keys"

    def write_keys(secret):
        file.with_suffix(".new").write_text(
            f"# Ours\n[default]\naws_access_key_id = {ceph.key_id}\n"
            f"aws_secret_access_key={secret}\n[other]\naws_secret_access_key = wrong\n")
        file.with_suffix(".new").rename(file)

    write_keys(ceph.secret)
    server = cluster.start(keys=dict.fromkeys(ceph.keys, "wrong"), s3_keys=file)
    server.weft.load("g", gfa(1))
    write_keys("expired")
    assert "HTTP 403" in server.weft("drop", "g", code=1).err
    assert holds(server, "g", gfa(1))
    write_keys(ceph.secret)
    server.weft("drop", "g")


def test_the_region_and_a_session_token_are_signed_and_a_redirect_is_not_followed(cluster, relay):
    sent = []

    def redirect(request):
        sent.append(request.headers)
        return 307, b""

    relay.rule = redirect
    keys = cluster.ceph.keys | {"AWS_REGION": "eu-west-2", "AWS_SESSION_TOKEN": "a/token="}
    with pytest.raises(RuntimeError, match="redirects are not followed"):
        cluster.start(relay, keys=keys)
    [headers] = sent
    assert headers["x-amz-security-token"] == "a/token="
    assert "/eu-west-2/s3/aws4_request" in headers["Authorization"]
    assert "x-amz-security-token" in headers["Authorization"]


def test_https_needs_a_trusted_certificate(cluster, ceph):
    certificate = cluster.folder / "store.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=s3",
                    "-addext", "subjectAltName=IP:127.0.0.1", "-out", certificate,
                    "-keyout", certificate.with_suffix(".key")], check=True, capture_output=True)
    with Relay(ceph.port, certificate) as relay:
        with pytest.raises(RuntimeError, match="certificate"):
            cluster.start(relay, s3_retry_seconds=0)
        assert relay.seen == []
        cluster.start(relay, s3_ca=certificate).weft.load("g", gfa(1))
    assert holds(cluster.start(), "g", gfa(1))


def test_requests_to_a_busy_store_are_repeated(cluster, relay):
    relay.rule = lambda request: (503, b"") if len(relay.seen) % 2 else request.forward()
    writer = cluster.start(relay, store_poll_seconds=3600)
    writer.weft.load("g", gfa(1))
    assert writer.metrics()["weft_store_retries_total"] == len(relay.seen) / 2
    assert holds(cluster.start(relay, store_poll_seconds=3600), "g", gfa(1))


def test_a_server_stops_although_the_store_is_silent(cluster, relay):
    server = cluster.start(relay, shutdown_seconds=0, s3_retry_seconds=3600)
    relay.hold("/data/")
    with server.weft.start("import", "g", server.weft.write("g.gfa", gfa(1))) as importing:
        assert relay.holding.wait(PATIENCE_SECONDS)
        assert server.stop() == 0
        assert importing.wait(PATIENCE_SECONDS) == 1
    assert not cluster.objects("manifests/")


def test_without_a_folder_the_cache_is_temporary(cluster, ceph):
    command = [BIN / "weftd", "--store", cluster.url, "--s3-endpoint", ceph.endpoint,
               "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, env=environment(ceph.keys | {"TMPDIR": cluster.folder}),
                          stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout.readline().startswith(b"listening on ")
            assert list(cluster.folder.glob("weftd-*/*/cache-*"))
        finally:
            server.terminate()
    assert server.returncode == 0 and not list(cluster.folder.glob("weftd-*/*"))
