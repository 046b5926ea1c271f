"""YAML as plain data in which every scalar stays text, so that `no`, `010` and `1:30` mean what they say."""

import re
from typing import Any

import yaml

from analysis._errors import InputError

Location = tuple[str | int, ...]

MAX_DEPTH = 30
MAX_VALUES = 500_000  # counted after aliases are expanded


class _Loader(yaml.BaseLoader):
    depth = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise yaml.MarkedYAMLError(problem=f"nested over {MAX_DEPTH} deep", problem_mark=self.get_mark())
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node


def parse_yaml(text: str, name: str) -> tuple[Any, dict[Location, str]]:
    """The data, and "name:line" for each location in it."""
    try:
        root = yaml.compose(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(
            f"{name}:{line} {error.problem}; check the brackets, quotes and indentation (spaces, not tabs)"
        ) from None
    except yaml.YAMLError:
        raise InputError(f"{name}: holds characters that YAML does not allow; is it the right file?") from None
    places: dict[Location, str] = {(): f"{name}:1"}
    count = 0

    def build(node: yaml.Node, at: Location) -> Any:
        nonlocal count
        count += 1
        if count > MAX_VALUES or len(at) > MAX_DEPTH:
            raise InputError(f"{name}: over {MAX_VALUES} values or {MAX_DEPTH} levels; check its aliases, or use a CSV")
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
        return super().represent_str(data)


_Dumper.add_representer(str, _Dumper.represent_str)


def dump_yaml(data: Any) -> str:
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120)
