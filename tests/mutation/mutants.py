"""Lists the mutants of the checker, and weaves them into its source. It relies on rustfmt's layout."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

FUNCTION = re.compile(
    r"^( *)(?:pub(?:\(\w+\))? )?(?:const )?fn (?P<name>\w+)"
    # A semicolon ends a declaration, unless it is in an array's type.
    r"(?P<signature>(?:[^{;]|; )*)\{\n(?P<body>.*?)^\1\}$",
    re.M | re.S,
)
# Comments, assertions and charges decide no verdict.
EXEMPT_LINE = re.compile(
    r"^ *//|debug_assert|\.(charge|spend|tick|pace|product|reserve|make_room|lease|default_ceiling)\("
    r"|price\.gcd|meter\.price|memory\.resize|\w_bytes\b(?<!as_bytes)|_BYTES|limit_bits|self\.bits = "
)
SWAPS = {
    " + ": [" - "],
    " - ": [" + "],
    " * ": [" + "],
    " / ": [" * "],
    " % ": [" / "],
    " += ": [" -= "],
    " -= ": [" += "],
    " < ": [" <= ", " > "],
    " <= ": [" < ", " > "],
    " > ": [" >= ", " < "],
    " >= ": [" > ", " < "],
    " == ": [" != "],
    " != ": [" == "],
    " && ": [" || "],
    " || ": [" && "],
    " &= ": [" |= "],
    ".min(": [".max("],
    ".max(": [".min("],
    ".div_ceil(": [".div_floor("],
    ".div_floor(": [".div_ceil("],
    "Int::ONE": ["Int::ZERO"],
    "Int::ZERO": ["Int::ONE"],
    "true": ["false"],
    "false": ["true"],
}
# The group of each pattern gets each of its replacements.
EDITS = [(f"({re.escape(text)})", replacements) for text, replacements in SWAPS.items()] + [
    (r"[ (&]([!-])[\w&(]", [""]),
    (r"\.require\((.*), [\"a-z]", ["true"]),
    (r"\bif (?!let )((?:(?!=>)[^{}\n])*?) \{", ["false", "true"]),
    # A whole statement.
    (r"(?m)^ *(?!let |return|continue|break)([\w*][^\n{}]*;)$", [""]),
]


@dataclass(frozen=True, order=True)
class Edit:
    start: int
    end: int
    replacement: str


@dataclass
class Mutant:
    number: int
    name: str
    file: str
    edit: Edit
    # The number of the first mutant of the same function.
    function: int


def edits(source: str) -> Iterator[Edit]:
    for pattern, replacements in EDITS:
        for found in re.finditer(pattern, source):
            start, end = found.span(1)
            line = source[source.rfind("\n", 0, start) + 1 : source.find("\n", end)]
            if not EXEMPT_LINE.search(line):
                yield from (Edit(start, end, replacement) for replacement in replacements)


def name_of(source: str, edit: Edit) -> str:
    """The changed text in its line, so that a name outlasts edits elsewhere."""
    before = source[: edit.start].rpartition("\n")[2]
    after = source[edit.end :].partition("\n")[0]
    change = f"«{source[edit.start : edit.end][:50]} → {edit.replacement}»"
    return " ".join(f"{before[-30:]}{change}{after[:20]}".split())


def all_mutants(crate: Path) -> list[Mutant]:
    settings = tomllib.loads((crate / ".cargo/mutants.toml").read_text())
    examined = {path for pattern in settings["examine_globs"] for path in crate.glob(pattern)}
    excluded = {path for pattern in settings["exclude_globs"] for path in crate.glob(pattern)}
    exempt_function = re.compile("|".join(settings["exclude_re"]), re.I)
    mutants: list[Mutant] = []
    for path in sorted(examined - excluded):
        source = path.read_text()
        in_file = sorted(set(edits(source)))
        module = path.parent.name if path.stem == "mod" else path.stem
        for function in FUNCTION.finditer(source):
            place = f"{module}::{function['name']}"
            if exempt_function.search(place):
                continue
            first = len(mutants) + 1
            for edit in in_file:
                if function.start("body") <= edit.start < function.end("body"):
                    name = f"{place}: {name_of(source, edit)}"
                    file = str(path.relative_to(crate))
                    mutants.append(Mutant(len(mutants) + 1, name, file, edit, first))
    return mutants


def weave(source: str, mutants: list[Mutant]) -> tuple[str, list[int]]:
    """The source with every mutant behind a switch, and for each of its lines the mutant there, or 0."""
    parts: list[tuple[str, int]] = []
    done = 0
    for function in FUNCTION.finditer(source):
        first, last = function.span("body")
        opening, closing = "{", "}"
        # Two closures never have one type.
        if iterator := re.search(r"-> impl (Iterator<.*)", function["signature"]):
            opening, closing = "alloc::boxed::Box::new({", f"}}) as alloc::boxed::Box<dyn {iterator[1]}>"
        own = [mutant for mutant in mutants if first <= mutant.edit.start < last]
        if not own:
            continue
        parts.append((f"{source[done:first]}match crate::mutant({own[0].function}) {{\n", 0))
        for mutant in own:
            edit = mutant.edit
            body = source[first : edit.start] + edit.replacement + source[edit.end : last]
            parts.append((f"{mutant.number} => {opening}\n{body}{closing},\n", mutant.number))
        parts.append((f"_ => {opening}\n{function['body']}{closing}}}\n", 0))
        done = last
    parts.append((source[done:], 0))
    owners = [number for text, number in parts for _ in range(text.count("\n"))]
    return "".join(text for text, _ in parts), owners
