"""From an address to a position: asking a Nominatim server, and deciding whether to believe it."""

from haiso.geocoding.address import Address
from haiso.geocoding.matches import Match, Verdict, distance_m, judge
from haiso.geocoding.nominatim import Geocoder, GeocoderError

__all__ = ["Address", "Geocoder", "GeocoderError", "Match", "Verdict", "distance_m", "judge"]
