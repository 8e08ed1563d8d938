"""Applies random edits to projects in batches, runs their tests, and bisects each failure. `bench/edits.mjs` starts it."""

import collections
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from client import Client, Refused, write
from kinds import KINDS, Picker

BATCH = 17
REQUESTS_PER_EDIT = 25


class Suite:
    def __init__(self, root, environment, options):
        self.root = root
        self.command = [str(environment / "bin/python"), "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", "--tb=line", *options]
        # What fails before any edit says nothing about one.
        self.command += [f"--deselect={name}" for name in re.findall(r"^(?:FAILED|ERROR) (.+?)(?: - .*)?$", self.run().stdout, re.M)]
        self.command.append("-x")
        if failure := self.failure():
            sys.exit(f"The tests of {root.name} fail before any edit: {failure}")

    def run(self):
        env = os.environ | {"PYTHONPATH": str(self.root / "src"), "COLUMNS": "250"}
        return subprocess.run(self.command, cwd=self.root, env=env, capture_output=True, text=True, timeout=120)

    def failure(self):
        try:
            done = self.run()
        except subprocess.TimeoutExpired:
            return "The tests did not end"
        causes = re.findall(r"^(?:FAILED|ERROR|E) .*", done.stdout + done.stderr, re.M)
        return done.returncode and (causes or (done.stdout + done.stderr).strip().split("\n"))[-1][:230]


def first_failure(suite, states):
    """The index of the first state whose tests fail, and how. The disk holds the last state, before and after."""
    failure, good, bad, shown = suite.failure(), 0, len(states) - 1, states[-1]
    while failure and bad - good > 1:
        middle = (good + bad) // 2
        write(shown, states[middle])
        shown = states[middle]
        if found := suite.failure():
            failure, bad = found, middle
        else:
            good = middle
    write(shown, states[-1])
    return (bad, failure) if failure else None


def try_kind(kind, picker, suite, count, tally, shows_refusals):
    client, original = picker.client, picker.client.texts
    applied = asked = 0
    while applied < count and asked < count * REQUESTS_PER_EDIT:
        states, edits = [original], []
        while len(edits) < min(BATCH, count - applied) and asked < count * REQUESTS_PER_EDIT:
            asked += 1
            try:
                edit = KINDS[kind](picker)
            except Refused as refusal:
                tally["refused"] += 1
                if shows_refusals:
                    print(f"  refused {kind} {picker.asked}: {refusal}")
                continue
            except SyntaxError:
                # The last edit has left a file that cannot be parsed.
                asked -= 1
                break
            except IndexError:
                asked += not edits
                break
            client.show(edit.texts)
            states.append(edit.texts)
            edits.append((picker.asked, edit.needs_confirmation))
        tally["offered"] += len(edits)
        broken = first_failure(suite, states) if edits else None
        # The edits after the one that broke were made on top of it, so they are not judged.
        judged = edits[: broken[0]] if broken else edits
        applied += len(judged)
        tally["applied"] += len(judged)
        tally["marked"] += sum(is_marked for _, is_marked in judged)
        if broken:
            place, is_marked = judged[-1]
            tally["marked and broke" if is_marked else "broke"] += 1
            print(f"{'marked, broke' if is_marked else 'BROKE'} {kind} {place}\n    {broken[1]}", flush=True)
        client.show(original)


def main(plan):
    environment, tallies = Path(plan["environment"]), collections.defaultdict(collections.Counter)
    for project in plan["projects"]:
        with tempfile.TemporaryDirectory() as folder:
            root = Path(folder).resolve() / project["name"]
            shutil.copytree(project["folder"], root)
            suite = Suite(root, environment, project["options"])
            client = Client(plan["server"], root, environment)
            try:
                for kind in plan["kinds"] or KINDS:
                    picker = Picker(client, random.Random(f"{plan['seed']} {root.name} {kind}"))
                    try_kind(kind, picker, suite, plan["count"], tallies[kind], plan["showsRefusals"])
            finally:
                client.process.kill()
    print(f"{'':20}{'applied':>8}{'broke':>7}{'marked':>8}{'of those broke':>16}{'refused':>9}")
    for kind, tally in tallies.items():
        refused = tally["refused"] / max(1, tally["refused"] + tally["offered"])
        print(f"{kind:20}{tally['applied']:8}{tally['broke']:7}{tally['marked']:8}{tally['marked and broke']:16}{refused:9.0%}")


main(json.loads(sys.argv[1]))
