import pytest

from haiso.cli.gateway import gateway
from haiso.errors import InvalidInputError
from haiso.gateway import GatewaySettings
from haiso.gateway.keys import parse_api_keys

KEY = "0123456789abcdef"


@pytest.mark.parametrize("field", ["listen", "http"])
@pytest.mark.parametrize("address", ["0.0.0.0:1", "[::]:1", "192.0.2.1:1", "haiso.example:1"])
def test_listening_beyond_loopback_needs_keys_or_the_flag(field, address):
    with pytest.raises(InvalidInputError, match=f"--{field}: .*--allow-unauthenticated"):
        GatewaySettings(**{field: address})
    assert GatewaySettings(**{field: address}, api_keys={KEY: "erp"}).authenticates
    assert not GatewaySettings(**{field: address}, allow_unauthenticated=True).authenticates


@pytest.mark.parametrize("address", ["50051", ":50051", "localhost", "http://localhost:1", "localhost:70000"])
def test_a_bad_address_is_refused(address):
    with pytest.raises(InvalidInputError, match="HOST:PORT"):
        GatewaySettings(listen=address)


@pytest.mark.parametrize(
    ("fields", "words"), [(["tls_cert"], "both"), (["tls_client_ca"], "also needs"), (["tls_cert", "tls_key"], "PEM")]
)
def test_incomplete_or_broken_tls_files_are_refused(fields, words):
    with pytest.raises(InvalidInputError, match=words):
        GatewaySettings(**dict.fromkeys(fields, __file__))


@pytest.mark.parametrize("text", ["", "# none", KEY, f"{KEY}==", "erp=0123", f"={KEY}", f"a={KEY}\nb={KEY}"])
def test_bad_keys_are_refused_without_being_quoted(text):
    with pytest.raises(InvalidInputError) as refusal:
        parse_api_keys(text, "keys")
    assert "0123" not in str(refusal.value)


def test_settings_do_not_print_their_keys():
    assert KEY not in repr(GatewaySettings(api_keys={KEY: "erp"}))


def test_every_flag_is_also_a_variable():
    assert [flag.envvar for flag in gateway.params] == [f"HAISO_{flag.name.upper()}" for flag in gateway.params]
