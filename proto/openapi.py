"""Writes the gateway's OpenAPI document from the .proto files: `python proto/openapi.py`.

It is made ahead of time because the comments are only in the .proto files, which are not installed.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from google.protobuf.descriptor import Descriptor, EnumDescriptor, FieldDescriptor, MethodDescriptor
from google.protobuf.descriptor_pb2 import DescriptorProto, FileDescriptorProto, FileDescriptorSet
from google.protobuf.descriptor_pool import DescriptorPool

from haiso.calls.downloads import MEDIA_TYPES
from haiso.gateway.methods import REPORTS, RPCS, Method
from haiso.json_mapping.scalars import INTEGER_RANGES
from haiso.transport import SERVICE

PROTO = Path(__file__).parent
TARGET = PROTO.parent / "services/haiso/gateway/openapi.json"

Schema = dict[str, Any]

_SCALARS = {
    FieldDescriptor.CPPTYPE_BOOL: {"type": "boolean"},
    FieldDescriptor.CPPTYPE_STRING: {"type": "string"},
    FieldDescriptor.CPPTYPE_DOUBLE: {"type": "number", "format": "double"},
    FieldDescriptor.CPPTYPE_UINT64: {"type": "string", "format": "uint64", "pattern": "^[0-9]{1,20}$"},
}
_STATUS = {
    "description": "google.rpc.Status. Its details are google.rpc.BadRequest or google.rpc.RetryInfo.",
    "type": "object",
    "required": ["code", "message", "details"],
    "properties": {
        "code": {"type": "integer", "description": "The gRPC status code."},
        "message": {"type": "string"},
        "details": {
            "type": "array",
            "items": {"type": "object", "required": ["@type"], "properties": {"@type": {"type": "string"}}},
        },
    },
}
_ERRORS = {
    "400": "Bad input, or the job or day is not in a state that allows the call.",
    "401": "The key or the client certificate is missing or not known.",
    "403": "The call comes from a web page of another origin.",
    "503": "Try again, through any gateway.",
}
_ID_ERRORS = {"404": "The caller has no such job, day or revision."}
_BODY_ERRORS = {"408": "The body was too slow.", "413": "The body is too large.", "415": "The body is not JSON."}
_WRITE_ERRORS = {
    "409": "The `request_id` was used with another body, or the day is not at the `revision` that was given.",
    "429": "There is no room for new work.",
}


def document() -> str:
    pool, comments = DescriptorPool(), {}
    for file in _compile().file:
        pool.Add(file)
        comments.update(_comments(file))
    service, writer = pool.FindServiceByName(SERVICE), _Writer(comments)
    paths: dict[str, Schema] = {}
    for method in RPCS:
        operation = writer.operation(method, service.methods_by_name[method.name])
        paths.setdefault(method.path, {})[method.verb.lower()] = operation
    for method in REPORTS:
        request = pool.FindMessageTypeByName(method.request.DESCRIPTOR.full_name)
        paths[method.path] = {"get": writer.report(method, request)}
    root = {
        "openapi": "3.1.0",
        "info": {"title": "haiso", "version": "v1", "description": comments[SERVICE]},
        "security": [{}, {"apiKey": []}],
        "paths": paths,
        "components": {
            "securitySchemes": {"apiKey": {"type": "http", "scheme": "bearer"}},
            "schemas": dict(sorted({**writer.schemas, "Status": _STATUS}.items())),
        },
    }
    return json.dumps(root, ensure_ascii=False, indent=2) + "\n"


def _compile() -> FileDescriptorSet:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "set")
        flags = [f"-I{PROTO}", "--include_imports", "--include_source_info", f"--descriptor_set_out={output}"]
        subprocess.run([sys.executable, "-m", "grpc_tools.protoc", *flags, "haiso/v1/service.proto"], check=True)
        return FileDescriptorSet.FromString(output.read_bytes())


def _comments(file: FileDescriptorProto) -> Iterator[tuple[str, str]]:
    """Each element's full name and comment. A location's path alternates field numbers and indexes."""
    for location in file.source_code_info.location:
        if location.leading_comments and len(location.path) % 2 == 0:
            element: FileDescriptorProto | DescriptorProto = file
            name = file.package
            for number, index in zip(location.path[::2], location.path[1::2], strict=True):
                element = getattr(element, element.DESCRIPTOR.fields_by_number[number].name)[index]
                name += f".{element.name}"
            yield name, " ".join(location.leading_comments.split())


class _Writer:
    def __init__(self, comments: dict[str, str]) -> None:
        self._comments = comments
        self.schemas: dict[str, Schema] = {}

    def operation(self, method: Method, rpc: MethodDescriptor) -> Schema:
        operation: Schema = {"operationId": method.name, "description": self._comments[rpc.full_name]}
        fields = rpc.input_type.fields_by_name
        if method.upload:
            schema = self._reference(rpc.input_type)
            if is_required := method.upload != "options":
                self.schemas[rpc.input_type.name]["required"] = [method.upload]
            operation["requestBody"] = {"required": is_required, "content": {"application/json": {"schema": schema}}}
            if "id" in fields:
                operation["parameters"] = [self._parameter(fields["id"], method)]
        else:
            operation["parameters"] = [self._parameter(field, method) for field in fields.values()]
        if "cursor" in fields:
            header = {"name": "Last-Event-ID", "in": "header", "description": "Replaces `cursor`."}
            operation["parameters"].append(self._parameter(fields["cursor"], method) | header)
        errors = _ERRORS | (_ID_ERRORS if "id" in fields else {})
        if method.upload:
            errors |= _BODY_ERRORS | (_WRITE_ERRORS if "request_id" in fields else {})
        return operation | {"responses": self._successes(rpc) | _failures(errors)}

    def report(self, method: Method, request: Descriptor) -> Schema:
        parameters = {field.name: self._parameter(field, method) for field in request.fields}
        parameters["format"]["schema"] = {"type": "string", "enum": list(MEDIA_TYPES)}
        file = {"description": "The file.", "content": {kind.partition(";")[0]: {} for kind in MEDIA_TYPES.values()}}
        return {
            "operationId": method.name,
            "description": self._comments[request.full_name],
            "parameters": list(parameters.values()),
            "responses": {"200": file} | _failures(_ERRORS | _ID_ERRORS),
        }

    def _successes(self, rpc: MethodDescriptor) -> Schema:
        schema = self._reference(rpc.output_type)
        if not rpc.server_streaming:
            return {"200": _json(self._comments[rpc.output_type.full_name], schema)}
        description = (
            f"Server-sent events. Each has its cursor as `id`, and a {rpc.output_type.name} as `data`. "
            "A stream that breaks off ends with an event named `error`, whose `data` is a Status."
        )
        ended = {} if rpc.name == "WatchDay" else {"204": {"description": "The job has ended, and no event is left."}}
        return {"200": {"description": description, "content": {"text/event-stream": {}}}} | ended

    def _parameter(self, field: FieldDescriptor, method: Method) -> Schema:
        in_path = f"{{{field.name}}}" in method.path
        return {
            "name": field.name,
            "in": "path" if in_path else "query",
            "required": in_path,
            "description": self._comments[field.full_name],
            "schema": self._value(field),
        }

    def _reference(self, kind: Descriptor | EnumDescriptor) -> Schema:
        if kind.name not in self.schemas:
            self.schemas[kind.name] = self._message(kind) if isinstance(kind, Descriptor) else self._enum(kind)
        return _pointer(kind.name)

    def _message(self, message: Descriptor) -> Schema:
        sentences = [self._comments[message.full_name]]
        for oneof in message.oneofs:
            if len(oneof.fields) > 1:
                sentences.append(f"At most one of {', '.join(f'`{field.name}`' for field in oneof.fields)} is set.")
        properties = {
            field.name: {"description": self._comments[field.full_name], **self._field(field)}
            for field in message.fields
        }
        return {"description": " ".join(sentences), "type": "object", "properties": properties}

    def _enum(self, enum: EnumDescriptor) -> Schema:
        names = [value.name for value in enum.values]
        lines = [f"- `{name}`: {self._comments[f'{enum.full_name}.{name}']}" for name in names]
        return {"description": "\n".join([self._comments[enum.full_name], "", *lines]), "type": "string", "enum": names}

    def _field(self, field: FieldDescriptor) -> Schema:
        if field.message_type and field.message_type.GetOptions().map_entry:
            return {"type": "object", "additionalProperties": self._value(field.message_type.fields_by_name["value"])}
        return {"type": "array", "items": self._value(field)} if field.is_repeated else self._value(field)

    def _value(self, field: FieldDescriptor) -> Schema:
        if field.message_type and field.message_type.full_name == "google.protobuf.Timestamp":
            return {"type": "string", "format": "date-time"}
        if kind := field.message_type or field.enum_type:
            return self._reference(kind)
        if field.type == FieldDescriptor.TYPE_BYTES:
            return {"type": "string", "contentEncoding": "base64"}
        if field.cpp_type in _SCALARS:
            return _SCALARS[field.cpp_type]
        allowed = INTEGER_RANGES[field.cpp_type]
        width = "int32" if allowed[-1] < 2**31 else "int64"
        return {"type": "integer", "format": width, "minimum": allowed[0], "maximum": allowed[-1]}


def _failures(errors: dict[str, str]) -> Schema:
    return {code: _json(text, _pointer("Status")) for code, text in sorted(errors.items())}


def _pointer(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _json(description: str, schema: Schema) -> Schema:
    return {"description": description, "content": {"application/json": {"schema": schema}}}


if __name__ == "__main__":
    TARGET.write_text(document(), encoding="utf-8")
