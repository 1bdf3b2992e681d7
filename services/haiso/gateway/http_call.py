"""One HTTP request, as the dispatcher sees a call."""

from collections.abc import Callable
from functools import partial
from http import HTTPStatus
from typing import Any

from aiohttp import web
from google.protobuf.message import Message
from google.rpc import code_pb2

from haiso import json_mapping, v1
from haiso.calls.downloads import Download
from haiso.calls.requests import from_json, with_id
from haiso.errors import Fault, InvalidInputError
from haiso.gateway.browser_guard import refuse_foreign_pages
from haiso.gateway.dispatch import Dispatcher
from haiso.gateway.event_stream import EventStream
from haiso.gateway.http_errors import error_response, status_json
from haiso.gateway.methods import Method
from haiso.gateway.pool import Pool
from haiso.gateway.settings import GatewaySettings
from haiso.gateway.status import CallError
from haiso.transport import MAX_REQUEST_BYTES

__all__ = ["HttpCall"]

# The second is what `curl -d` claims, and the third stands for no type at all. An HTML form can forge JSON only as
# text/plain, since it escapes the braces otherwise; that matters in old browsers, whose forms name no origin.
_JSON_TYPES = ("application/json", "application/x-www-form-urlencoded", "application/octet-stream")
_CERTIFICATE_NAMES = ("commonName", "URI", "DNS", "email")
_SMALL_BYTES = 1 << 14  # which become JSON in a few milliseconds
_BOOLEANS = {"true": True, "false": False}


class HttpCall:
    def __init__(self, settings: GatewaySettings, method: Method, request: web.Request) -> None:
        self._settings = settings
        self._method = method
        self._request = request
        self._events = EventStream(request)
        # A stream with nothing left to send answers 204, which stops an EventSource from reconnecting.
        self._response = web.Response(status=HTTPStatus.NO_CONTENT)
        self._refusal: HTTPStatus | None = None

    async def respond(self, dispatcher: Dispatcher) -> web.StreamResponse:
        try:
            error = await dispatcher.answer(self._method, self)
        finally:
            self._events.close()
        # Any status but 200 would stop an EventSource for good, whereas it reopens a stream that ends.
        reopens = error is not None and error.code == code_pb2.UNAVAILABLE and self._is_event_source()
        if not (self._events.response.prepared or reopens):
            return error_response(error, self._refusal) if error else self._response
        if error:
            await self._events.send_error(status_json(error))
        return self._events.response

    def credentials(self) -> tuple[str, str | None]:
        refuse_foreign_pages(self._request, self._settings)
        authorization = self._request.headers.get("Authorization", "")
        certificate = self._request.get_extra_info("peercert")
        if not certificate:
            return authorization, None
        names = [pair for part in certificate["subject"] for pair in part] + list(certificate.get("subjectAltName", ()))
        return authorization, next(
            (name for wanted in _CERTIFICATE_NAMES for kind, name in names if kind == wanted), ""
        )

    async def receive(self) -> bytes:
        return await self._read_body() if self._method.upload else b""

    def decoder(self) -> Callable[[bytes], Message]:
        if not self._method.upload:
            return lambda _: self._decode_url()
        if self._request.query:
            raise InvalidInputError([Fault("", "this call takes its fields in the body, not in the URL")])
        decode = partial(from_json, message_class=self._method.request)
        return partial(with_id, decode, self._request.match_info["id"]) if self._request.match_info else decode

    def begin_stream(self) -> None:
        self._events.keep_alive()

    async def send(self, response: Message | Download, pool: Pool, caller: str) -> None:
        if isinstance(response, Download):
            self._response = web.Response(body=response.body, headers=response.headers)
            return
        write = partial(json_mapping.dumps, response, one_line=True)
        text = write() if response.ByteSize() < _SMALL_BYTES else await pool.run(caller, "writing the answer", write)
        if isinstance(response, v1.SolveResponse | v1.WatchJobResponse | v1.WatchDayResponse):
            await self._events.send(response.event.cursor, text)
        else:
            self._response = web.json_response(text=text + "\n")

    def _is_event_source(self) -> bool:
        headers = self._request.headers
        asks_for_events = "text/event-stream" in headers.get("Accept", "") or "Last-Event-ID" in headers
        return self._method.request in (v1.WatchJobRequest, v1.WatchDayRequest) and asks_for_events

    async def _read_body(self) -> bytes:
        if self._request.content_type not in _JSON_TYPES:
            self._refusal = HTTPStatus.UNSUPPORTED_MEDIA_TYPE
            raise CallError(code_pb2.INVALID_ARGUMENT, 'send the request as "Content-Type: application/json"')
        self._check_size(self._request.content_length or 0)
        chunks, size = [], 0
        try:
            # `request.read()` would keep the body for as long as the stream of events that follows it.
            async for chunk in self._request.content.iter_any():
                size += len(chunk)
                self._check_size(size)
                chunks.append(chunk)
        except web.RequestPayloadError:
            raise CallError(code_pb2.INVALID_ARGUMENT, "the body is not encoded as its headers say") from None
        return b"".join(chunks)

    def _check_size(self, size: int) -> None:
        if size > MAX_REQUEST_BYTES:
            self._refusal = HTTPStatus.REQUEST_ENTITY_TOO_LARGE
            raise CallError(
                code_pb2.INVALID_ARGUMENT, f"the request is over the limit of {MAX_REQUEST_BYTES >> 20} MiB"
            )

    def _decode_url(self) -> Message:
        parameters = self._parameters()
        # Apart from the rest, or each fault would be laid at the job or day that it names.
        path_id = {"id": parameters.pop("id")} if "id" in self._request.match_info else {}
        request = json_mapping.parse(parameters, self._method.request)
        request.MergeFrom(self._method.request(**path_id))
        return request

    def _parameters(self) -> dict[str, Any]:
        parameters: dict[str, Any] = {}
        for name, value in (*self._request.match_info.items(), *self._request.query.items()):
            if name in parameters:
                raise InvalidInputError([Fault(name, "is given twice")])
            parameters[name] = _from_text(self._method.request, name, value)
        # A reconnecting EventSource repeats its first URL, so the header is the newer cursor.
        if self._method.envelope and (cursor := self._request.headers.get("Last-Event-ID")):
            parameters["cursor"] = cursor
        return parameters


def _from_text(request: type[Message], name: str, text: str) -> object:
    """A URL's parameter as JSON would have it. An enum's prefix may be left out: `state=running`."""
    descriptor: Any = request.DESCRIPTOR
    field = descriptor.fields_by_name.get(name) or descriptor.fields_by_camelcase_name.get(name)
    if field and field.enum_type:
        names = (value.name for value in field.enum_type.values)
        return next((name for name in names if name.rpartition("_")[2] == text.upper()), text)
    return _BOOLEANS.get(text.lower(), text) if field and field.type == field.TYPE_BOOL else text
