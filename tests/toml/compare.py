"""Checks the verdicts of tomllib.rs, one JSON object a line, against Python's tomllib."""

import datetime
import json
import math
import re
import struct
import sys
import tomllib

# TOML has leap seconds and the year 0, and Python's dates have neither.
BEYOND_PYTHON = re.compile(r'"(date |datetime \[)\[0,|"(time |datetime \[\[[\d,]+\],)\[\d+,\d+,60,')


def compact(value):
    return json.dumps(value, separators=(",", ":"))


def date(value):
    return [value.year, value.month, value.day]


def time(value):
    return [value.hour, value.minute, value.second, value.microsecond]


def describe(value):
    match value:
        case dict():
            return {name: describe(item) for name, item in value.items()}
        case list():
            return [describe(item) for item in value]
        case str():
            return f"str {value}"
        case bool():
            return f"bool {compact(value)}"
        case int():
            # An integer that does not fit in 64 bits is an error for us, and not for tomllib.
            value.to_bytes(8, signed=True)
            return f"int {value}"
        case float():
            return "float " + ("nan" if math.isnan(value) else struct.pack(">d", value).hex())
        case datetime.datetime():
            offset = value.utcoffset() // datetime.timedelta(minutes=1) if value.tzinfo else None
            return f"datetime {compact([date(value), time(value), offset])}"
        case datetime.date():
            return f"date {compact(date(value))}"
        case datetime.time():
            return f"time {compact(time(value))}"


def read(text):
    try:
        return describe(tomllib.loads(text))
    except (tomllib.TOMLDecodeError, OverflowError):
        return None


faults = []
excused = 0
for line in sys.stdin.buffer:
    ours = json.loads(line)
    table = ours.get("table")
    theirs = read(ours["text"])
    if theirs is None and BEYOND_PYTHON.search(compact(table)):
        excused += 1
    elif theirs != table or (table is not None and read(ours["reprint"]) != table):
        faults.append(f"ours: {ours!a}\ntomllib: {theirs!a}")

print(f"{len(faults)} disagree, and {excused} have a date or time that Python lacks", *faults[:5], sep="\n")
sys.exit(bool(faults))
