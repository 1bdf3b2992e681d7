"""The terminal, the scripts and the manual have one word for each thing."""

import re

from haiso import v1
from solver_core.aspirations import Measure
from tests.tools import ROOT

ASSETS = ROOT / "services/haiso/report/assets"


def test_an_aspiration_has_one_name_everywhere():
    names = {measure: measure.spec.title for measure in Measure}
    assert set(names) == set(v1.Aspirations.DESCRIPTOR.fields_by_name)

    script = (ASSETS / "measures.js").read_text("utf-8")
    assert dict(re.findall(r'(\w+): \{\s+title: t\("(.+?)"\)', script)) == names

    manual = (ROOT / "docs/aspirations.md").read_text("utf-8")
    rows = re.findall(r"^\| ([\w ]+) \| `(\w+)` \| `(--[\w-]+)` \|", manual, re.M)
    assert set(rows) == {(measure.spec.title, measure, measure.spec.flag) for measure in Measure}


def test_the_scripts_have_a_word_for_every_rule_and_reason():
    values = [*v1.Rule.keys(), *v1.UnassignedReason.keys()]
    causes = {re.sub("^(RULE|UNASSIGNED_REASON)_", "", value) for value in values} - {"UNSPECIFIED"}
    assert set(re.findall(r"^  ([A-Z_]+): t\(", (ASSETS / "format.js").read_text("utf-8"), re.M)) == causes
