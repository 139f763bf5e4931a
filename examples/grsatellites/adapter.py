"""Answers `satcodec check -sat aistech` with gr-satellites' telemetry parser.

Only the parser runs, so nothing is uploaded.
"""
import json
import os
import sys

os.environ["GR_SATELLITES_SUBMIT_TLM"] = "0"

from satellites.telemetry import lume  # Aistechsat-2's definition names this parser

# With these prefixes, most of the parser's names are the data sheet's.
PREFIXES = {1: "P_OBC", 2: "P_EPS", 3: "P", 4: "P_AOCS", 5: "P"}


def plain(value):
    if isinstance(value, dict):
        return {k: plain(v) for k, v in value.items() if not k.startswith("_")}
    if isinstance(value, list):
        return [plain(v) for v in value]
    return value.decode("latin-1") if isinstance(value, bytes) else value


for line in sys.stdin:
    try:
        payload = lume.parse(bytes.fromhex(line)).payload
        answer = {PREFIXES.get(payload.id, "unknown"): plain(payload.data)}
    except Exception as error:
        answer = {"error": " ".join(str(error).split())}
    print(json.dumps(answer), flush=True)
