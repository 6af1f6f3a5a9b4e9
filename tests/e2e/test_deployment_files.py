"""Holds the container and cluster files to the programs, and to each other."""

import re
import subprocess

import pytest
import yaml

from harness import ROOT, environment
from shipping import flags_in, help_of, protection

DEPLOY = ROOT / "deploy"
DOCKERFILE = ROOT / "Dockerfile"
HEALTH = DEPLOY / "container" / "weft-health.sh"


@pytest.fixture(scope="module")
def manifests():
    return {manifest["kind"]: manifest for path in (DEPLOY / "kubernetes").glob("*.yaml")
            for manifest in yaml.safe_load_all(path.read_text())}


def image_port():
    return int(re.search(r"WEFT_LISTEN=0\.0\.0\.0:(\d+)", DOCKERFILE.read_text())[1])


@pytest.mark.parametrize("path", [
    DOCKERFILE, DEPLOY / "compose.yaml", DEPLOY / "package" / "weftd.service", HEALTH],
    ids=lambda path: path.name)
def test_every_variable_exists(path):
    used = set(re.findall(r"\bWEFT_\w+", path.read_text()))
    assert used and used <= set(re.findall(r"Env:(\w+)", help_of("weftd")))


def test_compose_mounts_what_it_names():
    compose = yaml.safe_load((DEPLOY / "compose.yaml").read_text())
    service = compose["services"]["weftd"]
    files = {service["environment"][f"WEFT_{name}"] for name in ("TLS_CERT", "TLS_KEY", "TOKENS")}
    assert files == {f"/run/secrets/{name}" for name in service["secrets"]}
    assert set(service["secrets"]) == set(compose["secrets"])
    volume = re.search(r"VOLUME (\S+)", DOCKERFILE.read_text())[1]
    assert {f"{name}:{volume}" for name in compose["volumes"]} <= set(service["volumes"])
    assert service["ports"] == [f"{image_port()}:{image_port()}"]


def test_kubernetes_uses_real_flags_and_mounted_files(manifests):
    pod = manifests["Deployment"]["spec"]["template"]["spec"]
    (container,) = pod["containers"]
    arguments = dict(argument.partition("=")[::2] for argument in container["args"])
    assert set(arguments) <= flags_in(help_of("weftd"))
    mounts = {mount["name"]: mount["mountPath"] for mount in container["volumeMounts"]}
    assert set(mounts) == {volume["name"] for volume in pod["volumes"]}
    for flag in ("--tokens", "--s3-keys"):
        assert arguments[flag].startswith(mounts["secret"] + "/")
    assert f"USER {pod['securityContext']['runAsUser']}:" in DOCKERFILE.read_text()


def test_kubernetes_objects_agree_on_pods_and_ports(manifests):
    specs = {kind: manifest["spec"] for kind, manifest in manifests.items()}
    template = specs["Deployment"]["template"]
    for labels in (specs["Service"]["selector"], specs["Deployment"]["selector"]["matchLabels"],
                   specs["PodDisruptionBudget"]["selector"]["matchLabels"],
                   specs["NetworkPolicy"]["podSelector"]["matchLabels"]):
        assert labels == template["metadata"]["labels"]
    (container,) = template["spec"]["containers"]
    ports = {port["name"]: port["containerPort"] for port in container["ports"]}
    assert ports == {port["name"]: port["port"] for port in specs["Service"]["ports"]}
    assert f"--metrics-listen=0.0.0.0:{ports['metrics']}" in container["args"]
    for probe in ("startupProbe", "readinessProbe", "livenessProbe"):
        assert container[probe]["grpc"]["port"] == ports["grpc"] == image_port()
    assert specs["Service"]["clusterIP"] == "None"


@pytest.mark.parametrize("kind", ["plain", "protected", "unix"])
def test_health_check_follows_the_server(start_server, tmp_path, kind):
    settings = protection(tmp_path) if kind == "protected" else {}
    server = start_server(env=settings, listen="unix:socket" if kind == "unix" else "127.0.0.1:0")
    settings["WEFT_LISTEN"] = server.address.replace("127.0.0.1", "0.0.0.0")

    def check():
        return subprocess.run([HEALTH], cwd=tmp_path, env=environment(settings)).returncode

    assert check() == 0
    server.stop()
    assert check() == 1
