import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import InputError
from analysis._yaml import parse_yaml
from daq._editing import edit_file, edit_text


def edit(text, key, value):
    return edit_text(text, "sheet.yaml", {tuple(key.split(".")): value})


@pytest.mark.parametrize(
    ("before", "key", "value", "after"),
    [
        ("a: 1 g  # why\nb: 2\n", "a", "3 g", "a: 3 g  # why\nb: 2\n"),
        ("a:   # later\nb: 2", "a", "3 g", "a: 3 g   # later\nb: 2\n"),
        ("a:\n  b: 1  # one\n\n# next\nc: 2\n", "a.d", "4", "a:\n  b: 1  # one\n  d: 4\n\n# next\nc: 2\n"),
        ("a: {b: 1}  # one\n", "a.c", "x, y", "a: {b: 1, c: 'x, y'}  # one\n"),
        ("a:\xa01 # pasted\n", "b", "2", "a: 1 # pasted\nb: 2\n"),
        ("a: {}\n", "a.c", "no", "a: {c: 'no'}\n"),
        ("a: {b: , c: 1}\n", "a.b", "2", "a: {b: 2 , c: 1}\n"),
        ("a: {b, c: 1}\n", "a.b", "2", "a: {b: 2, c: 1}\n"),
        ("a: 1\n", "p.0.tin", "2 g", "a: 1\np: [{tin: 2 g}]\n"),
        ("p:\n- tin: 1 g\n  wet: 2 g\n", "p.0.dry", "3 g", "p:\n- tin: 1 g\n  wet: 2 g\n  dry: 3 g\n"),
        ("p:\n  - {tin: 1 g}  # A\nq: 1\n", "p.1.tin", "3 g", "p:\n  - {tin: 1 g}  # A\n  - {tin: 3 g}\nq: 1\n"),
        ("p:\n  - # tin A-1\n    tin: 1 g\n", "p.1.tin", "3 g", "p:\n  - # tin A-1\n    tin: 1 g\n  - {tin: 3 g}\n"),
        ("a:\n  b: 1 # one\n  c: '#2'\nd: 3\n", "a", "x", "# one\na: x\nd: 3\n"),
        ("a:\n  b: 1\n  c: 2 # two\n  d: 3\n", "a.b", None, "a:\n  c: 2 # two\n  d: 3\n"),
        ("a: {b: 1, c: 2} # two\n", "a.b", None, "a: {c: 2} # two\n"),
        ("r: |\n  Grey\n  # 2\n\n", "a", "1", "r: |\n  Grey\n  # 2\na: 1\n\n"),
        ("a: &x {b: 1}\nc: *x\n", "c.b", "2", "a: &x {b: 1}\nc: {b: 2}\n"),
        ("a: &x {b: 1}\nc: {<<: *x}\n", "c.b", "2", "a: &x {b: 1}\nc: {<<: *x, b: 2}\n"),
        ("---\nنام: رس 😀\n...\n", "a", "1", "---\nنام: رس 😀\na: 1\n...\n"),
    ],
)
def test_only_the_entry_changes(before, key, value, after):
    assert edit(before, key, value) == after


def test_an_entry_that_others_share_is_refused_with_what_to_write():
    with pytest.raises(InputError, match=r"(?s)by hand.*a\.b: 2"):
        edit("a: &x {b: 1}\nc: *x\n", "a.b", "2")


@pytest.mark.parametrize(("key", "words"), [("p.2.tin", "p.1 adds one"), ("p.x", "count from 0"), ("f.0", "t.csv")])
def test_a_place_that_cannot_exist_is_refused(key, words):
    with pytest.raises(InputError, match=words):
        edit("p: [{tin: 1 g}]\nf: t.csv\n", key, "1 g")


COMMENTED = """\
# 1
a:  # 2
  # 3
  a: {a: 1,  # 4
      b: 2}
  b:
    a: x  # 5
    # 6
    b: [1, 2]
b: {a: {b: 1}}  # 7
# 8
"""
names = st.sampled_from("abc")
values = st.recursive(
    st.text(st.characters(categories=["L", "N", "P", "S", "Zs"], exclude_characters="#"), max_size=40),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(names, inner),
)


@given(st.sampled_from(["", "a", "a.a", "a.b", "b", "b.a"]), names, values)
def test_any_value_goes_anywhere_and_every_comment_stays(parent, key, value):
    expected = place = parse_yaml(COMMENTED, "")[0]
    for part in filter(None, parent.split(".")):
        place = place[part]
    place[key] = value
    edited = edit(COMMENTED, f"{parent}.{key}".lstrip("."), value)
    assert parse_yaml(edited, "")[0] == expected
    assert sorted(re.findall(r"# (\d)", edited)) == list("12345678")


@pytest.mark.parametrize(
    ("encoding", "remark"),
    [("utf-8", "20 °C"), ("utf-8-sig", "é"), ("utf-16", "خاک رس"), ("cp1252", "argile séchée"), ("cp1256", "خاک رس")],
)
def test_a_file_keeps_its_encoding_line_ends_mode_and_link(tmp_path, encoding, remark):
    real, link = tmp_path / "real.yaml", tmp_path / "link.yaml"
    real.write_bytes(f"# {remark}\r\na: 1\r\n".encode(encoding))
    real.chmod(0o640)
    link.symlink_to(real)
    edit_file(link, {("b",): "2 g"}, lambda document: None)
    assert real.read_bytes() == f"# {remark}\r\na: 1\r\nb: 2 g\r\n".encode(encoding)
    assert real.stat().st_mode & 0o777 == 0o640
