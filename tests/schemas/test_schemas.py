"""Awkward schemas, with random queries and writes that are judged by the database's own SQL.

WEND_SEEDS=N makes the run N times as long, and WEND_SEED=S runs that one seed alone.
"""

import math
import os
import sys
import unittest
from collections import Counter

import postgres_schemas
import sqlite_schemas
from harness import ON_POSTGRES
from trial import Trial

USUAL_SEEDS = 24 if ON_POSTGRES else 60
# For each check, how many times a seed must on average compare something that is not empty.
LEAST_COMPARED = {"keys": 1, "key filters": 0.5, "edges": 2, "two hops": 0.3, "degrees": 0.3,
                  "properties": 1, "filters": 4, "grouping": 2, "property indexes": 0.2,
                  "totals": 4, "reach": 0.3, "totals by an index": 2, "writes": 0.8,
                  "totals beside a stale index": 0.5, "foreign writes": 3, "keys on paths": 1}


def seeds():
    if "WEND_SEED" in os.environ:
        return [int(os.environ["WEND_SEED"])]
    return range(1, math.ceil(USUAL_SEEDS * float(os.environ.get("WEND_SEEDS", 1))) + 1)


class Schemas(unittest.TestCase):
    def test_seeds(self):
        if ON_POSTGRES and "WEND_POSTGRES" not in os.environ:
            raise SystemExit("skipped: WEND_POSTGRES is not set")
        tally, passed = Counter(), 0
        for seed in seeds():
            with self.subTest(seed=seed):
                self.run_seed(seed, tally)
                passed += 1
        for check in LEAST_COMPARED:
            print(f"{check}: " + ", ".join(f"{tally[check, outcome]} {outcome}" for outcome in
                                           ("compared", "empty", "refused")), file=sys.stderr)
        # A few seeds may well have no index, or no write that their tables accept.
        if passed >= USUAL_SEEDS:
            scarce = [check for check, least in LEAST_COMPARED.items()
                      if tally[check, "compared"] < least * passed]
            self.assertEqual(scarce, [], "these checks compared too little")

    def run_seed(self, seed, tally):
        trial = Trial(postgres_schemas if ON_POSTGRES else sqlite_schemas, seed, tally)
        try:
            trial.run()
        except Exception as error:
            story = "\n".join([f"WEND_SEED={seed}", *trial.transcript, f"FAULT: {error}"])
            # A traceback helps only where the test itself has gone wrong.
            raise AssertionError(story) from (None if isinstance(error, AssertionError) else error)
