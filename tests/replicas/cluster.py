"""Servers over one prefix of a bucket, and graphs to give them."""

import random

from harness import Server

BUCKET = "weft"


def gfa(seed, segments=50, bases=40):
    """A chain of random segments and a path along it, written as Weft exports it."""
    generator = random.Random(seed)
    names = [f"{seed}_{i}" for i in range(segments)]
    lines = [f"S\t{name}\t{''.join(generator.choices('ACGT', k=bases))}" for name in names]
    lines += [f"L\t{a}\t+\t{b}\t+\t0M" for a, b in zip(names, names[1:])]
    lines.append(f"P\tp{seed}\t{'+,'.join(names)}+\t*")
    return "".join(line + "\n" for line in lines)


def records(*texts):
    return sorted(line for text in texts for line in text.splitlines() if line[0] in "SLP")


def holds(server, graph, *texts):
    """Whether the server exports exactly the records of `texts`."""
    return records(server.weft("export", graph, code=None).out) == records(*texts)


def names(server):
    return [row[0] for row in server.weft("list").rows]


class Cluster:
    def __init__(self, ceph, folder):
        self.ceph = ceph
        self.folder = folder
        # The space and the plus must survive signing.
        self.prefix = f"a b+c/{folder.name}/"
        self.url = f"s3://{BUCKET}/{self.prefix}"
        self.servers = []

    def start(self, via=None, db=None, keys=None, **flags):
        """A server with an empty disk, unless `db` names one. Flags are given as in s3_keys=."""
        name = f"weftd{len(self.servers)}"
        flags = {"store": self.url, "s3_endpoint": (via or self.ceph).endpoint,
                 "store_poll_seconds": 1, "metrics_listen": "127.0.0.1:0"} | flags
        self.servers.append(Server(
            self.folder, db or self.folder / name, self.folder / f"{name}.log",
            *(f"--{flag.replace('_', '-')}={value}" for flag, value in flags.items()
              if value is not None),
            env=self.ceph.keys if keys is None else keys))
        return self.servers[-1]

    def objects(self, under=""):
        """Sizes by key."""
        pages = self.ceph.s3.get_paginator("list_objects_v2").paginate(
            Bucket=BUCKET, Prefix=self.prefix + under)
        return {item["Key"].removeprefix(self.prefix): item["Size"]
                for page in pages for item in page.get("Contents", [])}

    def versions(self, graph):
        return {key.split("/")[2] for key in self.objects(f"data/{graph}/")}

    def get(self, key):
        return self.ceph.s3.get_object(Bucket=BUCKET, Key=self.prefix + key)["Body"].read()

    def put(self, key, body):
        self.ceph.s3.put_object(Bucket=BUCKET, Key=self.prefix + key, Body=body)

    def delete(self, key):
        self.ceph.s3.delete_object(Bucket=BUCKET, Key=self.prefix + key)
