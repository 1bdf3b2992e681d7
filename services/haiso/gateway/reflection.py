"""Server reflection, as v1 and as v1alpha. The two differ only in name, and grpcio has only the second."""

from collections.abc import Sequence

import grpc
from google.protobuf import descriptor_pool, text_format
from google.protobuf.descriptor_pb2 import FileDescriptorProto
from grpc_reflection.v1alpha import reflection, reflection_pb2

__all__ = ["add_reflection"]

_V1 = "grpc.reflection.v1.ServerReflection"


def add_reflection(server: grpc.aio.Server, services: Sequence[str]) -> None:
    _describe_v1()
    names = (reflection.SERVICE_NAME, _V1)
    handler = grpc.stream_stream_rpc_method_handler(
        reflection.aio.ReflectionServicer([*services, *names]).ServerReflectionInfo,
        reflection_pb2.ServerReflectionRequest.FromString,
        reflection_pb2.ServerReflectionResponse.SerializeToString,
    )
    server.add_generic_rpc_handlers(
        [grpc.method_handlers_generic_handler(name, {"ServerReflectionInfo": handler}) for name in names]
    )


def _describe_v1() -> None:
    """Tools ask for the description of every service that is listed."""
    alpha = text_format.MessageToString(FileDescriptorProto.FromString(reflection_pb2.DESCRIPTOR.serialized_pb))
    renamed = text_format.Parse(alpha.replace("v1alpha", "v1"), FileDescriptorProto())
    renamed.ClearField("options")  # They mark v1alpha as deprecated.
    descriptor_pool.Default().AddSerializedFile(renamed.SerializeToString())
