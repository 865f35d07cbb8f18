"""Both sides' features are named alike."""

import json

from kbctl_bench.sections.models import our_features, their_features


def test_quotes_are_no_part_of_a_name() -> None:
    members = [("always", "Car"), ("never", "Tow bar")]
    ours = "\n".join(json.dumps({"kind": kind, "predicates": [name]}) for kind, name in members)
    theirs = json.dumps({"always": ["Car"], "never": ['"Tow bar"']})
    assert our_features(ours) == their_features(theirs) == set(members)
