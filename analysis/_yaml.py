"""YAML as plain data in which every scalar stays text, so that `no`, `010` and `1:30` mean what they say."""

import re
from typing import Any

import yaml

from analysis._errors import InputError

Location = tuple[str | int, ...]

MAX_DEPTH = 30
MAX_VALUES = 500_000  # counted after aliases are expanded

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_INDENT = re.compile(r"^[ \t]+(?=[^\s#])", re.MULTILINE)
_HARD_SPACE = re.compile(
    r"^[ \xa0-]*(?:[\w.-]+:\xa0+)?", re.MULTILINE
)  # text pasted from a web page or a word processor
_SPLIT_NUMBER = re.compile(r"\d[\d.]*(?: ?\D\S*)?")


def _compose(text: str, name: str) -> yaml.Node | None:
    """The tree of nodes. It is built here, and not by the library, so that the limits hold while it grows."""
    anchors: dict[str, tuple[yaml.Node, int]] = {}
    top = yaml.SequenceNode("", [])
    opened: list[tuple[yaml.Node, str | None, int]] = [(top, None, 0)]
    count = 0
    event: Any
    for event in yaml.parse(text, _LOADER):
        mark = event.start_mark
        place = f"{name}:{mark.line + 1}"
        node: yaml.Node
        if isinstance(event, yaml.CollectionStartEvent):
            kind = yaml.MappingNode if isinstance(event, yaml.MappingStartEvent) else yaml.SequenceNode
            opened.append((kind("", [], mark, flow_style=event.flow_style), event.anchor, count))
            if len(opened) > MAX_DEPTH:
                raise InputError(f"{place} nested over {MAX_DEPTH} deep; check the brackets and indentation")
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            node, anchor, before = opened.pop()
            count += 1
            if isinstance(node, yaml.MappingNode):
                node.value = list(zip(node.value[::2], node.value[1::2], strict=True))
        elif isinstance(event, yaml.ScalarEvent):
            node = yaml.ScalarNode("", event.value, mark, style=event.style)
            anchor, before, count = event.anchor, count, count + 1 + len(event.value) // 100
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise InputError(f'{place} no "&{event.anchor}" is complete before this alias; quote text that has a *')
            node, size = anchors[event.anchor]
            anchor, before, count = None, count, count + size
        else:
            continue
        if count > MAX_VALUES:
            raise InputError(f"{place} over {MAX_VALUES} values; check its aliases, or put long tables in a CSV file")
        if anchor:
            anchors[anchor] = node, count - before
        opened[-1][0].value.append(node)
    documents = [node for node in top.value if node.value != ""]
    if documents[1:]:
        raise InputError(f"{name}:{documents[1].start_mark.line + 1} a second document; give each its own file")
    return documents[0] if documents else None


def _as_typed(text: str) -> str:
    """Tabs indent as well as spaces do, unless some lines use one and some the other."""
    if "\xa0" in text:
        text = _HARD_SPACE.sub(lambda match: match[0].replace("\xa0", " "), text)
    if "\t" in text and all(indent.startswith("\t") for indent in _INDENT.findall(text)):
        text = _INDENT.sub(lambda match: match[0].replace("\t", "  "), text)
    return text


def parse_yaml(text: str, name: str) -> tuple[Any, dict[Location, str]]:
    """The data, and "name:line" for each location in it."""
    try:
        root = _compose(_as_typed(text), name)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        if "nesting depth" in str(error.problem):  # the library's scanner runs ahead, and has a limit of its own
            raise InputError(f"{name}:{line} nested over {MAX_DEPTH} deep; check the brackets") from None
        began = error.context_mark.line + 1 if error.context_mark else line
        context = f" ({error.context} from line {began})" if began != line else ""
        remedy = "check the brackets, quotes and indentation (spaces, not tabs)"
        if re.search("escape|hexd", str(error.problem)):
            remedy = "put a Windows path in single quotes, or write it with /"
        raise InputError(f"{name}:{line} {error.problem}{context}; {remedy}") from None
    except (yaml.YAMLError, UnicodeError):
        control = re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f]", text)
        line = text.count("\n", 0, control.start() if control else 0) + 1
        raise InputError(f"{name}:{line} holds a control character; remove it, if this is the right file") from None
    places: dict[Location, str] = {(): f"{name}:1"}

    def build(node: yaml.Node, at: Location) -> Any:
        if len(at) > MAX_DEPTH:
            raise InputError(f"{name}:{node.start_mark.line + 1} nested over {MAX_DEPTH} deep; check its aliases")
        if isinstance(node, yaml.ScalarNode):
            return None if not node.style and node.value in ("", "~", "null") else node.value
        if isinstance(node, yaml.SequenceNode):
            for index, item in enumerate(node.value):
                places[*at, index] = f"{name}:{item.start_mark.line + 1}"
            return [build(item, (*at, index)) for index, item in enumerate(node.value)]
        own: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        for key, value in node.value:
            place = f"{name}:{key.start_mark.line + 1}"
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{place} a key must be a plain name")
            if own and getattr(node, "flow_style", False) and not value.value and _SPLIT_NUMBER.fullmatch(key.value):
                raise InputError(
                    f'{place} inside {{ }} a comma ends the value, before "{key.value}"; use a decimal point'
                )
            if key.value in own:
                raise InputError(f'{place} "{key.value}" is given twice; remove one')
            if key.value == "<<":
                merged = build(value, (*at, "<<"))
                for parent in merged if isinstance(merged, list) else [merged]:
                    if not isinstance(parent, dict):
                        raise InputError(f"{place} << takes a mapping")
                    inherited = parent | inherited
            else:
                places[*at, key.value] = place
                own[key.value] = build(value, (*at, key.value))
        return inherited | own

    return (None if root is None else build(root, ())), places


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_str(self, data: str) -> yaml.ScalarNode:
        # Numbers are text inside, and read better without quotes.
        if re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?", data):
            return self.represent_scalar(f"tag:yaml.org,2002:{'float' if '.' in data else 'int'}", data)
        if re.search("[\x85\xa0\t\u2028\u2029]", data):  # written as they are, these would be read as spaces
            return self.represent_scalar("tag:yaml.org,2002:str", data, style='"')
        return super().represent_str(data)

    def represent_mapping(self, tag: str, mapping: Any, flow_style: bool | None = None) -> yaml.MappingNode:
        node = super().represent_mapping(tag, mapping, flow_style)
        if node.flow_style and sum(len(key.value) + len(value.value) + 4 for key, value in node.value) > 110:
            node.flow_style = False  # too long for one line
        return node


_Dumper.add_representer(str, _Dumper.represent_str)


def dump_yaml(data: Any) -> str:
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=2**20)
