"""tidy.py BUILD_FOLDER FILE...: runs clang-tidy on those files, on all cores.

Each run on C++ spends seconds searching VTK's headers, and little on the file itself. So files that
are compiled alike are first checked as one text. A text that does not pass, if only because two of
its files define the same name, is halved. Findings are reported from runs on single files.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

SETTINGS = Path(__file__).resolve().parents[1] / ".clang-tidy"
TIDY = ["clang-tidy", "--quiet", f"--config-file={SETTINGS}"]
# Or the analyser would pass over a function that it has met in a call from another file.
EVERY_FUNCTION = ["-Xclang", "-analyzer-inlining-mode=all"]

Flags = tuple[str, ...]


def sources_of(file: Path) -> list[Path]:
    """The files that one of CMake's unity files includes, or any other file itself."""
    if file.parent.name != "Unity":
        return [file]
    return [Path(name).resolve() for name in re.findall(r'#include "(.*)"', file.read_text())]


def cxx_flags(build: Path) -> dict[Path, Flags]:
    """How each C++ file is compiled, with its own folder among those of its headers."""
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file, words = Path(entry["file"]).resolve(), shlex.split(entry["command"])
        if file.suffix == ".cxx":
            for source in sources_of(file):
                flags[source] = ("-iquote", str(source.parent), *words[1 : words.index("-o")])
    return flags


def batches(build: Path, files: list[Path]) -> list[tuple[Flags, list[Path]]]:
    """The slow ones come first, so that no core waits at the end."""
    flags, alike = cxx_flags(build), defaultdict(list)
    for file in files:
        if file in flags:
            alike[flags[file]].append(file)
    return [*alike.items(), *(((), [file]) for file in files if file not in flags)]


def pass_together(flags: Flags, files: list[Path]) -> bool:
    # Joined, not included: several checks look at the main file only.
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder, "joined.cxx")
        joined.write_bytes(b"\n".join(file.read_bytes() for file in files))
        command = [*TIDY, str(joined), "--", *flags, *EVERY_FUNCTION]
        return subprocess.run(command, capture_output=True).returncode == 0


def passes_alone(build: Path, flags: Flags, file: Path) -> bool:
    how = ["--", *flags] if flags else ["-p", str(build)]
    done = subprocess.run([*TIDY, file, *how], capture_output=True, text=True)
    print(done.stdout + re.sub(r".* generated\.\n", "", done.stderr), end="", flush=True)
    return done.returncode == 0


def check(build: Path, batch: tuple[Flags, list[Path]]) -> bool:
    flags, files = batch
    if len(files) == 1:
        return passes_alone(build, flags, files[0])
    if pass_together(flags, files):
        return True
    print(f"{files[0].name} to {files[-1].name} do not pass as one text.", flush=True)
    middle = len(files) // 2
    outcomes = [check(build, (flags, half)) for half in (files[:middle], files[middle:])]
    return all(outcomes)


def main() -> int:
    build, *files = (Path(word).resolve() for word in sys.argv[1:])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = list(pool.map(partial(check, build), batches(build, files)))
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
