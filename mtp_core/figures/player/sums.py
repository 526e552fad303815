"""Numbers that leave their table to line up as sums: ``6 + 9 + 5 + 10 = 30 ✓``."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from mtp_core.figures.player.sprites import (
    NARROW,
    NUMBER_SIZE,
    ROW,
    Key,
    Pose,
    Screen,
    Sprite,
    bounds,
    is_short,
    shifted,
    text_width,
    written,
)
from mtp_core.schemes.scheme import Relation
from mtp_core.words import compact

_SIGN = 20
_PITCH = ROW + 6
_BROKEN = {Relation.EQUAL: "≠", Relation.AT_MOST: ">", Relation.AT_LEAST: "<"}


def written_out(
    pose: Pose,
    terms: Pose,
    sums: Mapping[Key, float],
    broken: Collection[Key],
    relation: Relation,
    screen: Screen,
) -> list[Pose]:
    """Three poses: one total and its ``terms`` lit, copies of them in a line, and all the lines.

    ``sums`` gives, for the key of each total, what all its terms add up to, whether they are shown or not.
    """
    most_lines, most_terms = (2, 4) if screen is NARROW else (4, 6)
    lines: list[Pose] = []
    for key in sorted(sums, key=lambda key: key not in broken)[:most_lines]:
        total = pose[key]
        own = [k for k, term in terms.items() if term.lies_in(total.at)][:most_terms]
        parts = Pose({("copy", *k): terms[k].marked("lit") for k in own})
        rest = sums[key] - sum(terms[k].value for k in own)
        if abs(rest) > 1e-9 * sums[key] or not own:
            rest = max(rest, 0)
            parts["rest", *key] = Sprite(0, 0, 0, ROW, kind="cell", note="more" * bool(own), value=rest)
        line = _line(parts, relation, key, total.marked("lit"), holds=key not in broken)
        lines.append(shifted(line, 0, len(lines) * _PITCH))
    if not lines:
        return [pose]
    every = {key: sprite for line in lines for key, sprite in line.items()}
    box, size = bounds(pose.values()), bounds(every.values())
    place = box.left + max(box.width - size.width, 0) / 2, box.bottom + 12
    if screen is not NARROW and box.width + size.width < screen.width * 0.85:
        place = box.right + 28, box.top + (box.height - size.height) / 2
    first = {key[1:]: pose[key[1:]].marked("lit") for key in lines[0] if key[0] == "copy"}
    lit = {key: _dimmed(key, sprite) for key, sprite in pose.items()} | first
    copies = {("copy", *key): sprite for key, sprite in first.items()}
    return [lit | copies, lit | shifted(lines[0], *place), pose | shifted(every, *place)]


def _line(parts: Pose, relation: Relation, key: Key, result: Sprite, *, holds: bool) -> Pose:
    """A line that is true as it is written: rounded numbers only nearly add up, and must not hide a gap."""
    numbers = [*parts.items(), (("copy", *key), result)]
    sign = relation.symbol if holds else _BROKEN[relation]
    if sign == "=" and not all(is_short(sprite.value) for _, sprite in numbers):
        sign = "≈"
    signs = ["+"] * (len(parts) - 1) + [sign, "✓" if holds else "✗"]
    line, x = Pose(), 0.0
    for n, (name, sprite) in enumerate(numbers):
        text = written(sprite.value) if holds else compact(sprite.value, 10)
        width = max(30, text_width(text, NUMBER_SIZE) + text_width(sprite.note, 12) + 12)
        line[name] = replace(sprite, text=text, x=x, y=0, width=width, height=ROW)
        verdict = "" if n < len(parts) - 1 else " good" if holds else " bad"
        line["sign", n, *key] = Sprite(x + width, 0, _SIGN, ROW, signs[n], "formula" + verdict)
        x += width + _SIGN
    return line


def _dimmed(key: Key, sprite: Sprite) -> Sprite:
    return sprite.marked("dim") if key[0] in ("cell", "total", "amount") else sprite
