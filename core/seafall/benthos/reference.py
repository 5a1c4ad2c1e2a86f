"""Writes the manual's page on the transect file from the models: `python -m seafall.benthos.reference`."""

from seafall.benthos.parameters import Transect
from seafall.scenario.reference import reference

INTRODUCTION = """\
# The transect file

The parameters of [the benthic model](benthos.md), as YAML or JSON. This page is written from the models by
`python -m seafall.benthos.reference > docs/transect.md`.

A file that names a `preset` needs only `format` beside it: the preset then stands in for the required keys and the
defaults below. The file is read like [a scenario](scenario.md).
"""


def transect_reference() -> str:
    return reference(Transect, INTRODUCTION)


if __name__ == "__main__":
    print(transect_reference(), end="")
