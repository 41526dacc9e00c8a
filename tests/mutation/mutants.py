"""Lists the mutants of the trusted base, and weaves them into its source. It relies on rustfmt's layout."""

import json
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

FUNCTION = re.compile(r"^( *)(?:pub )?fn (\w+)(?P<signature>[^{]*)\{\n(?P<body>.*?)^\1\}$", re.M | re.S)
# What cargo-mutants leaves alone: whole conditions and whole statements. Each pattern's group gets each replacement.
EDITS = [
    (r"\.require\((.*), \"", ["true"]),
    (r"\bif (?!let )((?:(?!=>)[^{}\n])*?) \{", ["false", "true"]),
    (r"(?m)^ *(?!let |return|continue|break)([\w(][^\n{}]*;)$", [""]),
]

# The start and the end of some text, and what replaces it.
Edit = tuple[int, int, str]


@dataclass
class Mutant:
    number: int
    name: str
    file: str
    edit: Edit


def listed_by_cargo_mutants(crate: Path) -> list[dict]:
    return json.loads(subprocess.check_output(["cargo", "mutants", "--list", "--json"], cwd=crate))


def trusted_files(crate: Path) -> set[Path]:
    return {crate / listed["file"] for listed in listed_by_cargo_mutants(crate)}


def constants_to_functions(source: str) -> str:
    """Only a function can change while the program runs."""
    for line, name, kind, value in re.findall(r"(?m)^(const (\w+): (\w+) = (.*);)$", source):
        parts = [re.sub(rf"\b{name}\b", f"{name}()", part) for part in source.split(line)]
        source = f"fn {name}() -> {kind} {{\n    {value}\n}}".join(parts)
    return source


def edits(source: str, listed: list[dict]) -> Iterator[Edit]:
    lines = source.splitlines(keepends=True)

    def offset(place: dict) -> int:
        return sum(map(len, lines[: place["line"] - 1])) + place["column"] - 1

    for mutant in listed:
        yield offset(mutant["span"]["start"]), offset(mutant["span"]["end"]), mutant["replacement"]
    for pattern, replacements in EDITS:
        for found in re.finditer(pattern, source):
            yield from ((*found.span(1), replacement) for replacement in replacements)


def name_of(source: str, edit: Edit) -> str:
    """The changed text in its line, so that a name outlasts edits elsewhere."""
    start, end, replacement = edit
    before, after = source[:start].rpartition("\n")[2], source[end:].partition("\n")[0]
    return " ".join(f"{before[-30:]}«{source[start:end][:50]} → {replacement}»{after[:20]}".split())


def all_mutants(crate: Path) -> list[Mutant]:
    listed = listed_by_cargo_mutants(crate)
    mutants: list[Mutant] = []
    for file in sorted({mutant["file"] for mutant in listed}):
        source = (crate / file).read_text()
        in_file = sorted(set(edits(source, [mutant for mutant in listed if mutant["file"] == file])))
        for function in FUNCTION.finditer(source):
            for edit in in_file:
                if function.start("body") <= edit[0] < function.end("body"):
                    name = f"{Path(file).stem}::{function[2]}: {name_of(source, edit)}"
                    mutants.append(Mutant(len(mutants) + 1, name, file, edit))
    return mutants


def weave(source: str, mutants: list[Mutant]) -> tuple[str, list[int]]:
    """The source with every mutant behind a switch, and for each of its lines the mutant there, or 0."""
    parts: list[tuple[str, int]] = []
    done = 0
    for function in FUNCTION.finditer(source):
        first, last = function.span("body")
        # Two closures never have one type.
        iterator = re.search(r"-> impl (Iterator<.*>)", function["signature"])
        opening, closing = ("Box::new({", f"}}) as Box<dyn {iterator[1]}>") if iterator else ("{", "}")
        parts.append((f"{source[done:first]}match crate::mutant() {{\n", 0))
        for mutant in mutants:
            start, end, replacement = mutant.edit
            if first <= start < last:
                body = source[first:start] + replacement + source[end:last]
                parts.append((f"{mutant.number} => {opening}\n{body}{closing},\n", mutant.number))
        parts.append((f"_ => {opening}\n{function['body']}{closing}}}\n", 0))
        done = last
    parts.append((source[done:], 0))
    return "".join(text for text, _ in parts), [number for text, number in parts for _ in range(text.count("\n"))]
