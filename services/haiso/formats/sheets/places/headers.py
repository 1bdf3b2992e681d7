"""The headers of an address's parts and of a customer's number, each as its `key_of`."""

import re

from haiso.formats.sheets.ends import split_end
from haiso.formats.sheets.keys import key_of, split_brackets

_WHOSE = (
    "(?:customer|client|cust|store|shop|site|stop|location|ship|shipping|kunden|versand"
    "|店舗|顧客|得意先|取引先|お客様)?"
)
_ADDRESS = "(?:full|street|postal)?(?:address|addr|adresse|adress|anschrift|direccion|domicilio|ご?住所|所在地)"
_PARTS = {
    "address": f"{_ADDRESS}(?:line|zeile|ligne)?1?|adressecomplete|direccioncompleta",
    "address2": f"{_ADDRESS}(?:line|zeile|ligne)?2|street2|complementdadresse",
    "street": "(?:street(?:name|1)?|road|stra(?:ss|ß)e|str|rue|voie|calle)"
    "(?:(?:and|und|y|et)?(?:haus)?(?:no|nr|numero|nummer))?|町名番地|町域|町名|町丁目",
    "house_number": "(?:house|street|building|haus)(?:no|nr|number|nummer)|hnr|(?:no|numero)de(?:rue|voie|calle)"
    "|丁目番地|番地",
    "town": "city|town|towncity|citytown|posttown|locality|suburb|ort|stadt|ville|commune|ciudad|localidad|poblacion"
    "|municipio|市区町村|市町村",
    "region": "state|province|stateprovince|prefecture|bundesland|provincia|都道府県",
    "postcode": "postcode|postalcode|zip|zipcode|zippostalcode|plz|postleitzahl|codepostal|codigopostal|cp|郵便番号",
    "country": "country|countrycode|land|pays|pais|国",
}
_PATTERNS = {part: re.compile(f"{_WHOSE}(?:{names})") for part, names in _PARTS.items()}
_CUSTOMER = re.compile(
    "(?:customer|cust|cliente?|account|acct|store|shop|site|location|branch|outlet|shipto|debtor|kunden?|kd|debitor(?:en)?"
    "|filiale?|顧客|得意先|取引先|店舗|配送先|納品先|お?届け先|お客様)(?:no|nr|num|number|nummer|id|code|ref|コード|番号|cd)"
    "|(?:no|numero|code|codigo|ref|id)(?:de|du)?cliente?|店番"
)

PARTS = tuple(_PARTS)
LINES = ("address", "street")  # without one of which the other parts are no address


def address_part(header: str) -> tuple[str, str] | None:
    """The end of a shipment that it is about, and its part: `Pickup ZIP` is `from_` and `postcode`."""
    end, rest, *_ = split_end(header)
    for name in (key_of(rest), split_brackets(rest)[0]):
        if part := next((part for part, pattern in _PATTERNS.items() if pattern.fullmatch(name)), None):
            return end, part
    return None


def names_a_customer_number(header: str) -> bool:
    """Whether it is such as `Customer no.` or `店舗コード`."""
    return bool(_CUSTOMER.fullmatch(key_of(header)))
