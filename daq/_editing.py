"""Changing entries of a user's YAML file, and leaving its comments, layout and encoding as they are."""

import codecs
import re
import shutil
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from analysis import InputError
from analysis._documents import MAX_BYTES, Document
from analysis._files import whole_file
from analysis._text import decode, read_bytes
from analysis._yaml import _as_typed, dump_yaml, parse_yaml

Keys = tuple[str, ...]  # a list's entries are "0", "1"…; one past the last adds an entry
LONGEST_INLINE = 70
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


@dataclass
class _Node:
    event: Any
    start: int
    end: int
    children: list["_Node"] = field(default_factory=list)  # of a mapping: key, value, key, value…

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.event, yaml.MappingStartEvent)

    @property
    def is_list(self) -> bool:
        return isinstance(self.event, yaml.SequenceStartEvent)

    @property
    def in_brackets(self) -> bool:
        return bool(getattr(self.event, "flow_style", False))


def _tree(text: str) -> _Node:
    """Unlike a composed document, it has the place of each alias."""
    open_nodes = [_Node(None, 0, 0)]
    event: Any
    for event in yaml.parse(text, yaml.BaseLoader):
        start, end = event.start_mark.index, event.end_mark.index
        if isinstance(event, yaml.CollectionEndEvent):
            node = open_nodes.pop()
            node.end = end if node.in_brackets else node.children[-1].end
        elif isinstance(event, yaml.NodeEvent):
            open_nodes[-1].children.append(node := _Node(event, start, start + len(text[start:end].rstrip())))
            if isinstance(event, yaml.CollectionStartEvent):
                open_nodes.append(node)
    return open_nodes[0].children[0]


def _comments(text: str) -> Iterator[tuple[int, str]]:
    at = 0
    for token in yaml.scan(text, yaml.BaseLoader):
        for found in re.compile("#.*").finditer(text, at, token.start_mark.index):
            yield found.start(), found[0]
        at = max(at, token.end_mark.index)


def _line_start(text: str, at: int) -> int:
    return text.rfind("\n", 0, at) + 1


def _splice(text: str, start: int, end: int, new: str) -> str:
    """Comments in what is replaced move to the lines above it."""
    line = _line_start(text, start)
    indent = " " * (len(text[line:]) - len(text[line:].lstrip(" ")))
    kept = "".join(f"{indent}{comment}\n" for at, comment in _comments(text) if start <= at < end)
    if not new and not text[line:start].strip() and text[end : end + 1] == "\n":
        start, end = line, end + 1
    return text[:line] + kept + text[line:start] + new + text[end:]


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(key)}: {_inline(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if value is None or re.fullmatch(r"-?\d+\.?\d*(e[-+]\d+)?|\d{4}-\d\d-\d\d", value):
        return value or "null"
    return yaml.safe_dump([value], default_flow_style=True, allow_unicode=True, width=2**30).strip()[1:-1]


def _after_key(value: Any, indent: int | None) -> str:
    """`indent` is the key's, or None within brackets."""
    if indent is None or len(_inline(value)) <= LONGEST_INLINE or not isinstance(value, dict | list):
        return f": {_inline(value)}"
    margin = "\n" + " " * (indent + 2)
    if isinstance(value, list):
        return ":" + "".join(f"{margin}- {_inline(each)}" for each in value)
    return ":" + "".join(f"{margin}{_inline(key)}{_after_key(each, indent + 2)}" for key, each in value.items())


def _append(text: str, node: _Node, key: str, value: Any) -> str:
    if node.in_brackets:
        at = node.children[-1].end if node.children else node.end - 1
        entry = _inline(value) if node.is_list else _inline(key) + _after_key(value, None)
        return text[:at] + (", " if node.children else "") + entry + text[at:]
    # A list's opening event ends at its first dash, or just after it where the list is not indented.
    opened = node.event.end_mark.index
    first = text.rindex("-", 0, opened + 1) if node.is_list else node.children[0].start
    indent, at = first - _line_start(text, first), text.index("\n", node.end)
    entry = f"- {_inline(value)}" if node.is_list else _inline(key) + _after_key(value, indent)
    return f"{text[:at]}\n{' ' * indent}{entry}{text[at:]}"


def _rewrite(text: str, node: _Node, keys: Keys, wanted: Any) -> str | None:
    """The text in which `node` reads as `wanted`, which differs from it at `keys`. None: replace it whole."""
    if not keys or not (node.is_mapping or node.is_list):
        return None
    key, children = keys[0], node.children
    if node.is_list:
        index = int(key)
        if index == len(children):
            return _append(text, node, key, wanted[index])
        item = children[index]
        return _rewrite(text, item, keys[1:], wanted[index]) or _splice(
            text, item.start, item.end, " " * (item.start == item.end) + _inline(wanted[index])
        )
    pairs = {name.event.value: (name, value) for name, value in zip(children[::2], children[1::2], strict=True)}
    if key not in wanted:
        if node.in_brackets or "<<" in pairs or len(pairs) == 1:
            return None
        return _splice(text, pairs[key][0].start, pairs[key][1].end, "")
    if key not in pairs:
        return _append(text, node, key, wanted[key])
    name, value = pairs[key]
    indent = (
        None if node.in_brackets or (value.in_brackets and keys[1:]) else name.start - _line_start(text, name.start)
    )
    return _rewrite(text, value, keys[1:], wanted[key]) or _splice(
        text, name.end, value.end, _after_key(wanted[key], indent)
    )


def value_at(data: Any, keys: Keys) -> Any:
    for key in keys:
        if isinstance(data, list):
            data = data[int(key)] if key.isdecimal() and int(key) < len(data) else None
        else:
            data = data.get(key) if isinstance(data, dict) else None
    return data


def changed(data: Any, keys: Keys, value: Any, above: Keys = ()) -> Any:
    """A copy with `value` at `keys`. None removes a key."""
    if not keys:
        return deepcopy(value)
    key, place = keys[0], ".".join(above)
    data = data if data is not None else [] if key.isdecimal() else {}
    if isinstance(data, list):
        if not key.isdecimal() or int(key) > len(data):
            raise InputError(f'{place} has no entry "{key}"; they count from 0, and {place}.{len(data)} adds one')
        entry = changed(value_at(data, (key,)), keys[1:], value, (*above, key))
        return [*data[: int(key)], entry, *data[int(key) + 1 :]]
    if not isinstance(data, dict):
        raise InputError(f'{place} is "{data}", which has no "{key}"; write its entries in the sheet itself')
    if value is None and len(keys) == 1:
        return {name: each for name, each in data.items() if name != key}
    return data | {key: changed(data.get(key), keys[1:], value, (*above, key))}


def edit_text(text: str, name: str, changes: Mapping[Keys, Any]) -> str:
    """Values are text, lists and mappings, as `parse_yaml` gives them."""
    text = _as_typed(text if text.endswith("\n") else f"{text}\n")
    data = Document.parse(text, name).data
    for keys, value in changes.items():
        if (wanted := changed(data, keys, value)) == data:
            continue
        try:
            edited = _rewrite(text, _tree(text), keys, wanted)
            right = edited is not None and parse_yaml(edited, name)[0] == wanted
        except (InputError, yaml.YAMLError):
            edited, right = None, False
        if edited is None or not right:
            wishes = dump_yaml({".".join(at): "(remove it)" if new is None else new for at, new in changes.items()})
            raise InputError(
                f"{name}: {'.'.join(keys)} cannot be changed by itself, as when other entries share it through an "
                f"anchor (&). The file is untouched; make these changes by hand:\n{wishes.rstrip()}"
            )
        text, data = edited, wanted
    return text


def _encoded_like(original: bytes, text: str, edited: str) -> bytes:
    for encoding in ("utf-8", *_WIDE, "cp1252", "cp1256"):
        try:
            before = codecs.decode(original, encoding)
            if decode(before.encode(), "") == text:
                mark = "\ufeff" if before.startswith("\ufeff") else ""
                return (mark + edited.replace("\n", "\r\n" if "\r\n" in before else "\n")).encode(encoding)
        except (UnicodeError, InputError):
            continue
    return edited.encode("utf-8-sig")  # its code page lacks a letter that was added


def edit_file(path: Path, changes: Mapping[Keys, Any], check: Callable[[Document], object]) -> None:
    """Whole or not at all. `check` sees the outcome first, and may refuse it."""
    original = read_bytes(path, limit=MAX_BYTES)
    text = decode(original, str(path))
    edited = edit_text(text, str(path), changes)
    check(Document.parse(edited, str(path)))
    path.open("ab").close()  # replacing a file takes no permission to write it, but a read-only one is meant to stay
    with whole_file(path) as scratch:
        scratch.write_bytes(_encoded_like(original, text, edited))
        shutil.copymode(path, scratch)
