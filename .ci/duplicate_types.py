"""Finds types that are defined twice in one program: duplicate_types.py [SOURCE_FOLDER].

Two classes of one name in one namespace break the one-definition rule. No compiler sees both, and
the linker silently keeps the inline members of only one. This reads the sources as text, so it
compiles nothing. A type in an unnamed namespace, a function or a class is not compared, nor is a
template's specialisation.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = "lib*", "tools", "python/src"
NOT_CODE = re.compile(
    r"""//[^\n]* | /\*.*?\*/                  # comments
      | R"(?P<tag>\w*)\(.*?\)(?P=tag)"        # raw strings
      | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' # strings and characters
      | \b\d[\w']*                            # numbers, whose separators look like quotes
      | ^[ ]*\#(?:\\\n|[^\n])*                # directives
      | \[\[.*?\]\] | \balignas\([^)]*\)      # attributes
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
# Each of these two matches the text before an opening brace.
NAMESPACE = re.compile(r"\bnamespace\s*([\w:]*)\s*$")
TYPE = re.compile(
    r"\b(?:class|struct|union|enum)\s+(\w+(?:::\w+)*)\s*(?:final\s*)?(?::(?!:).*)?$", re.DOTALL
)


def defined_types(source: str) -> Iterator[tuple[str, int]]:
    """Yields the qualified name and the line of each type that is defined in a named namespace."""
    code = NOT_CODE.sub(lambda match: " " + "\n" * match[0].count("\n"), source)
    scopes: list[str] = []  # Every scope but a named namespace has an empty name.
    start = 0
    for mark in re.finditer(r"[{};]", code):
        if mark[0] == "{":
            namespace = NAMESPACE.search(code, start, mark.start())
            if all(scopes) and (found := TYPE.search(code, start, mark.start())):
                yield "::".join([*scopes, found[1]]), code.count("\n", 0, found.start()) + 1
            scopes.append(namespace[1] if namespace else "")
        elif mark[0] == "}":
            scopes.pop()
        start = mark.end()
    if scopes:
        raise ValueError("the braces do not balance")


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT
    places = defaultdict(list)
    for file in sorted(file for folder in FOLDERS for file in root.glob(f"{folder}/**/*.[ch]pp")):
        try:
            for name, line in defined_types(file.read_text(encoding="utf-8")):
                places[name].append(f"{file.relative_to(root)}:{line}")
        except (IndexError, ValueError):
            sys.exit(f"{file}: cannot be read as C++ whose braces balance")
    clashes = {name: found for name, found in places.items() if len(found) > 1}
    for name, found in clashes.items():
        print(f"{name} is defined at {' and '.join(found)}; rename one")
    print(f"duplicate types: {len(clashes)} among {len(places)}")
    return 1 if clashes or not places else 0


if __name__ == "__main__":
    sys.exit(main())
