"""Holds the JSON Schema against the reader: it must accept each model that solves, and refuse a misspelt key.

usage: check_schema.py TORSIO
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import jsonschema

MESHES = Path(__file__).resolve().parent.parent / "meshes"

# All that the reader forgives: lone tables for lists, nulls, and a word in another letter case.
LOOSE: dict[str, Any] = {
    "title": None,
    "author": None,
    "parameters": {"a": None},
    "material": {"steel": {"shear_modulus": "80 GPa", "density": None}, "brass": None},
    "section": {"bar": {"shape": " Rectangle", "width": "40 mm", "height": "20 mm"}},
    "segment": {"length": "1 m", "section": "bar", "bore": None, "elements": "2"},
    "support": {"at": "Start"},
    "torque": [{"at": "end", "value": "1 N*m", "case": None}],
    "limit": None,
    "expect": {"quantity": "REACTION", "at": 0, "value": "-1 N*m"},
}


def main(torsio: str) -> None:
    schema = json.loads(subprocess.run([torsio, "schema"], check=True, capture_output=True).stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "loose.json").write_text(json.dumps(LOOSE))
        subprocess.run([torsio, "validate", folder], check=True, capture_output=True)
    for model in [LOOSE, *(tomllib.loads(path.read_text()) for path in MESHES.rglob("*.toml"))]:
        validator.validate(model)
    faults: list[dict[str, Any]] = [{"segments": []}, {"support": {"att": 0}}, {"support": [{"at": 5}]}]
    for fault in faults:
        if validator.is_valid(LOOSE | fault):
            sys.exit(f"check_schema: {fault} is accepted")
    print("check_schema: the schema accepts what the reader does")


if __name__ == "__main__":
    main(sys.argv[1])
