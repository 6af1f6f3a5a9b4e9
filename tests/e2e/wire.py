"""A stock gRPC client, made from the .proto files alone."""

import functools
import subprocess
import zlib

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

from harness import PATIENCE_SECONDS, ROOT

GRPC_PROTOS = "/usr/share/grpc-proto"


@functools.cache
def pool():
    compiled = subprocess.run(
        ["protoc", "-I", ROOT / "proto", "-I", GRPC_PROTOS, "--include_imports",
         "--descriptor_set_out=/dev/stdout", "weft/v1/weft.proto", "grpc/health/v1/health.proto",
         "grpc/reflection/v1alpha/reflection.proto"], check=True, capture_output=True).stdout
    files = descriptor_pool.DescriptorPool()
    for file in descriptor_pb2.FileDescriptorSet.FromString(compiled).file:
        files.Add(file)
    return files


@functools.cache
def message_type(name):
    return message_factory.MessageFactory(pool()).GetPrototype(pool().FindMessageTypeByName(name))


def methods(service="weft.v1.Weft"):
    """The service's MethodDescriptorProtos, by name."""
    described = descriptor_pb2.ServiceDescriptorProto()
    pool().FindServiceByName(service).CopyToProto(described)
    return {method.name: method for method in described.method}


def upload(graph, content, **header):
    """The messages of an import of one file."""
    return [{"header": {"graph": graph, **header}}, {"file": {"name": "sent.gfa"}},
            {"chunk": content}, {"commit": {"bytes": len(content), "crc32": zlib.crc32(content)}}]


class Wire:
    """Requests are dicts of fields, or bytes to send as they are. Use it in a `with`."""

    def __init__(self, address, *options):
        self.channel = grpc.insecure_channel(address, [
            ("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1), *options])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.channel.close()

    def stub(self, name, service="weft.v1.Weft"):
        method = methods(service)[name]
        request = message_type(method.input_type[1:])
        shape = "_".join("stream" if streams else "unary"
                         for streams in (method.client_streaming, method.server_streaming))
        return getattr(self.channel, shape)(
            f"/{service}/{name}",
            lambda sent: sent if isinstance(sent, bytes) else request(**sent).SerializeToString(),
            message_type(method.output_type[1:]).FromString)

    def call(self, name, request, service="weft.v1.Weft", token=None):
        """The response, or a list of them. For a streaming client, `request` is a list."""
        method = methods(service)[name]
        answer = self.stub(name, service)(
            iter(request) if method.client_streaming else request, timeout=PATIENCE_SECONDS,
            metadata=[("authorization", f"Bearer {token}")] if token else None)
        return list(answer) if method.server_streaming else answer

    def outcome(self, *arguments, **options):
        """The name of a call's status code, and its message."""
        try:
            self.call(*arguments, **options)
        except grpc.RpcError as error:
            return error.code().name, error.details()
        return "OK", ""
