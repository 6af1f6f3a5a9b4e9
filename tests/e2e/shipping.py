"""What the tests of packages, deployment files and workers share."""

import re
import subprocess

from harness import BIN, DATA, environment

SAMPLE = DATA / "pangenome.gfa"
TOKEN = "0123456789abcdef0123"


def run(*command, env=None, **options):
    """The standard output of a command that must succeed."""
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True,
                          env=environment(env), **options)
    assert done.returncode == 0, f"{command}:\n{done.stdout}{done.stderr}"
    return done.stdout


def help_of(program, *command):
    return run(BIN / program, *command, "--help")


def flags_in(text):
    return set(re.findall(r"--[a-z][a-z0-9-]*", text))


def reference_bases():
    """The sample's REF#0#chr1, spelled from its lines."""
    lines = [line.split("\t") for line in SAMPLE.read_text().splitlines()]
    bases = {line[1]: line[2] for line in lines if line[0] == "S"}
    walk = next(line[6] for line in lines if line[:2] == ["W", "REF"])
    complement = str.maketrans("ACGT", "TGCA")
    return "".join(bases[name] if sign == ">" else bases[name][::-1].translate(complement)
                   for sign, name in re.findall(r"([<>])([^<>]+)", walk))


def protection(folder):
    """Writes a certificate for 127.0.0.1 and a token, and gives weftd's variables for them."""
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
        "-keyout", "server.key", "-out", "server.pem", "-subj", "/CN=weft",
        "-addext", "subjectAltName=IP:127.0.0.1", cwd=folder)
    (folder / "tokens").write_text(f"write {TOKEN}\n")
    return {"WEFT_TLS_CERT": folder / "server.pem", "WEFT_TLS_KEY": folder / "server.key",
            "WEFT_TOKENS": folder / "tokens"}
