"""The folders of `runtime` depend on one another one way only."""
import graphlib
import re
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)


def includes(root):
    """Each include within `runtime`, as a pair of paths relative to that folder."""
    runtime = (root / "runtime").resolve()
    for file in sorted(runtime.rglob("*.[ch]pp")):
        for name in INCLUDE.findall(file.read_text()):
            for header in (file.parent / name).resolve(), (root / name).resolve():
                if header.is_file() and runtime in header.parents:
                    yield file.relative_to(runtime), header.relative_to(runtime)


def cycle(root):
    """The includes that form a cycle of folders, or an empty list.

    It looks at each depth in turn, where deeper folders count as part of the one that holds them.
    """
    pairs = list(includes(root))
    for depth in range(1, max(len(file.parts) for pair in pairs for file in pair)):
        examples = {}
        sorter = graphlib.TopologicalSorter()
        for file, header in pairs:
            user, used = file.parent.parts[:depth], header.parent.parts[:depth]
            if user != used:
                sorter.add(user, used)
                examples.setdefault((used, user), f"{file} includes {header}")
        try:
            sorter.prepare()
        except graphlib.CycleError as error:
            folders = error.args[1]
            return sorted(examples[step] for step in zip(folders, folders[1:]))
    return []


def cycle_among(files):
    """For a made-up source tree, in which each file includes one other or none."""
    with tempfile.TemporaryDirectory() as folder:
        for name, header in files.items():
            path = Path(folder, "runtime", name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f'#include "{header}"\n' if header else "")
        return cycle(Path(folder))


class Runtime(unittest.TestCase):
    def test_no_folders_include_each_other(self):
        self.assertEqual(cycle(ROOT), [])

    def test_the_search_includes_no_index(self):
        used = {header.parts[0] for file, header in includes(ROOT) if file.parts[0] == "search"}
        self.assertIn("store", used)
        self.assertNotIn("index", used)

    def test_only_the_list_of_kinds_includes_a_kind_of_index(self):
        kinds = {file.parent for file in (ROOT / "runtime/index").glob("*/*.cpp")
                 if "public IndexKind" in file.read_text()}
        self.assertGreaterEqual(len(kinds), 4)
        users = {str(file) for file, header in includes(ROOT)
                 if ROOT / "runtime" / header.parent in kinds and file.parent != header.parent}
        self.assertEqual(users, {"index/kinds.cpp"})


class TheCheck(unittest.TestCase):
    def test_it_accepts_a_chain(self):
        self.assertEqual(cycle_among({"a/x.hpp": "runtime/a/b/y.hpp",
                                      "a/b/y.hpp": "runtime/c/z.hpp", "c/z.hpp": None}), [])

    def test_it_finds_two_folders(self):
        self.assertEqual(cycle_among({"a/x.cpp": "runtime/b/y.hpp", "b/y.hpp": "runtime/a/z.hpp",
                                      "a/z.hpp": None}),
                         ["a/x.cpp includes b/y.hpp", "b/y.hpp includes a/z.hpp"])

    def test_it_finds_a_longer_cycle_and_a_relative_path(self):
        self.assertEqual(len(cycle_among({"a/x.hpp": "runtime/b/x.hpp", "b/x.hpp": "../c/x.hpp",
                                          "c/x.hpp": "runtime/a/x.hpp"})), 3)

    def test_it_finds_a_folder_and_one_inside_it(self):
        self.assertEqual(len(cycle_among({"a/x.hpp": "runtime/a/b/x.hpp",
                                          "a/b/x.hpp": "runtime/a/x.hpp"})), 2)

    def test_it_finds_a_cycle_through_different_inner_folders(self):
        self.assertEqual(len(cycle_among({"a/b/x.hpp": "runtime/c/x.hpp", "a/d/x.hpp": None,
                                          "c/x.hpp": "runtime/a/d/x.hpp"})), 2)
