"""Errors over HTTP: `google.rpc.Status` as JSON, under the usual status code."""

import json
from http import HTTPStatus

from aiohttp import web
from aiohttp.typedefs import Handler
from google.protobuf import json_format
from google.rpc import code_pb2
from google.rpc.status_pb2 import Status

from haiso.gateway.status import RETRY_DELAYS_S

__all__ = ["error_response", "routing_errors", "status_json"]

_HTTP_STATUSES = {
    code_pb2.INVALID_ARGUMENT: HTTPStatus.BAD_REQUEST,
    code_pb2.FAILED_PRECONDITION: HTTPStatus.BAD_REQUEST,
    code_pb2.UNAUTHENTICATED: HTTPStatus.UNAUTHORIZED,
    code_pb2.PERMISSION_DENIED: HTTPStatus.FORBIDDEN,
    code_pb2.NOT_FOUND: HTTPStatus.NOT_FOUND,
    code_pb2.DEADLINE_EXCEEDED: HTTPStatus.REQUEST_TIMEOUT,
    code_pb2.ALREADY_EXISTS: HTTPStatus.CONFLICT,
    code_pb2.ABORTED: HTTPStatus.CONFLICT,
    code_pb2.RESOURCE_EXHAUSTED: HTTPStatus.TOO_MANY_REQUESTS,
    code_pb2.UNAVAILABLE: HTTPStatus.SERVICE_UNAVAILABLE,
}


def status_json(status: Status) -> str:
    fields = json_format.MessageToDict(status, preserving_proto_field_name=True)
    for detail in fields.setdefault("details", []):
        for violation in detail.get("field_violations", ()):
            violation.setdefault("field", "")
    return json.dumps(fields, ensure_ascii=False)


def error_response(status: Status, http_status: HTTPStatus | None = None) -> web.Response:
    """`http_status` is for the errors that HTTP tells apart and gRPC does not."""
    response = web.json_response(
        text=status_json(status) + "\n",
        status=http_status or _HTTP_STATUSES.get(status.code, HTTPStatus.INTERNAL_SERVER_ERROR),
    )
    if status.code in RETRY_DELAYS_S:
        response.headers["Retry-After"] = str(RETRY_DELAYS_S[status.code])
    if status.code == code_pb2.UNAUTHENTICATED:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


@web.middleware
async def routing_errors(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except web.HTTPNotFound:
        return error_response(Status(code=code_pb2.NOT_FOUND, message="no such path; /openapi.json lists them"))
    except web.HTTPMethodNotAllowed as error:
        message = f"this path takes {' or '.join(sorted(error.allowed_methods))}, not {error.method}"
        response = error_response(Status(code=code_pb2.UNIMPLEMENTED, message=message), HTTPStatus.METHOD_NOT_ALLOWED)
        response.headers["Allow"] = error.headers["Allow"]
        return response
