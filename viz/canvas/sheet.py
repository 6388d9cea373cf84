"""The `Sheet` on which a figure is drawn, and a panel's text, legend and colour bar."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.patches import Patch
from matplotlib.text import Annotation, Text

from viz.canvas.colors import INK
from viz.canvas.text import (
    NORMAL,
    SMALL,
    TINY,
    font_points,
    font_scale,
    styled,
    text_color,
    text_inches,
    wrap_to_inches,
)

Inches = tuple[float, float]
AnyArtist = TypeVar("AnyArtist", bound=Artist)
LegendEntry = tuple[Any, str]
"""A colour and what it means."""

WHITE_BOX = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "none"}

_NARROW_INCHES = 4.5
_SIDE_LEGEND_INCHES, _SWATCH_INCHES = 2.8, 0.45


class Sheet:
    """A figure's panels while it is drawn, with the text that the layout has still to position.

    Attributes:
        widths: The inches that each panel may take, with its text. It is empty if the figure has
            no fixed width, and so grows to hold the text.
        owns_axes: Whether we made the axes, and so may resize them.
        artists: What was drawn, by its part in the picture. It becomes `Drawing.artists`.
        caption: Sentences for below the panels. One that starts with a line break gets its own
            line, after the others.
        legends_below: The legends that go between the panels and the caption.
        assumptions: The box of assumptions of each panel that has one.
    """

    def __init__(self, axes: Sequence[Axes], widths: Sequence[float], owns_axes: bool):
        self.axes = tuple(axes)
        self.widths = dict(zip(axes, widths))
        self.owns_axes = owns_axes
        self.artists: dict[str, list[Artist]] = {}
        self.caption: list[str] = []
        self.legends_below: list[Legend] = []
        self.assumptions: dict[Axes, Text] = {}

    def record(self, part: str, artist: AnyArtist) -> AnyArtist:
        """List an artist under its part in the picture, and return it."""
        self.artists.setdefault(part, []).append(artist)
        return artist

    def add_caption(self, *sentences: str) -> None:
        """Add sentences to the caption, except empty ones and those that it has already."""
        self.caption = list(dict.fromkeys(filter(None, [*self.caption, *sentences])))

    def drop_caption(self) -> None:
        """Remove the caption. If it was the only sign of an estimate, add that to a title."""
        titles = [ax.get_title() for ax in self.axes]
        if "Estimated" in " ".join(self.caption) and "estimate" not in " ".join(titles).lower():
            self.set_title(self.axes[-1], " ".join([*titles[-1].split(), "(estimated)"]))
        self.caption = []

    def is_narrow(self, ax: Axes) -> bool:
        """Return whether the panel must fit about one column of a journal."""
        return ax in self.widths and self.widths[ax] < _NARROW_INCHES

    def name_size(self, ax: Axes) -> float:
        """Return the font size for the names in a panel."""
        return TINY if self.is_narrow(ax) else SMALL

    def name_inches(self, ax: Axes, fraction: float) -> float:
        """Return the width for names beside a panel: up to `fraction` of its width, if fixed."""
        return min(3.2, fraction * self.widths[ax]) if self.widths else 3.2

    def set_height(self, ax: Axes, inches: float) -> None:
        """Resize a panel, unless its axes are the caller's."""
        if self.owns_axes:  # until it is laid out, the figure is one inch square
            ax.set_position((0, 0, axes_inches(ax)[0], inches))

    def set_title(self, ax: Axes, title: str) -> None:
        is_narrow = self.is_narrow(ax)
        inches = self.widths.get(ax, max(axes_inches(ax)[0], 3.5))
        text, style = styled_title(title, inches, 0.8 if is_narrow else 1)
        ax.set_title(text, loc="center", pad=6 if is_narrow else 10, **style)

    def write_assumptions(self, ax: Axes, assumptions: Sequence[str]) -> None:
        """Write a profile's assumptions in an amber box between the panel and its title."""
        size = self.name_size(ax)
        inches = self.widths.get(ax, max(axes_inches(ax)[0], 3.8)) - 0.15
        lines = [wrap_to_inches(assumption, inches, size) for assumption in assumptions]
        text, style = styled("\n".join(lines), size, "#5c3400")
        box = {"boxstyle": "round,pad=0.3", "fc": "#fdf0dc", "ec": "#c77700", "lw": 0.7}
        # Matplotlib keeps a title, even one that is set later, above the top label of any inset
        # axes. So the text is the label of a thin inset, raised past the panel's tick labels.
        inset = ax.inset_axes((0, 0.999, 1, 0.001), xticks=[], yticks=[], frame_on=False)
        inset.xaxis.set_label_position("top")
        ticks = ax.xaxis.get_tightbbox()
        tick_points = max(0, ticks.y1 - ax.bbox.y1) * 72 / ax.figure.dpi if ticks else 0
        label = inset.set_xlabel(text, labelpad=tick_points + 8, ma="left", bbox=box, **style)
        if not self.owns_axes and len(ax.get_yticks()):  # names on the left push the axes aside
            label.set(x=0.98, ha="right")
        self.assumptions[ax] = self.record("assumptions", label)

    def caption_paragraphs(self) -> list[str]:
        """Return the caption's running text, and then the sentences that have their own lines."""
        own_lines = [sentence for sentence in self.caption if sentence.startswith("\n")]
        prose = " ".join(sentence for sentence in self.caption if sentence not in own_lines)
        return [" ".join(part.split()) for part in (prose, *own_lines) if part]

    def styled_caption(self, inches: float) -> tuple[str, dict[str, Any]]:
        """Return the caption wrapped to a width, and its `Text` properties."""
        size = TINY if self.widths else SMALL
        paragraphs = [wrap_to_inches(part, inches, size) for part in self.caption_paragraphs()]
        text, style = styled("\n".join(paragraphs), size, text_color())
        return text, {**style, "linespacing": 1.3}


def axes_inches(ax: Axes) -> Inches:
    """Return the width and height that the axes are given, before any fixed aspect shrinks them."""
    width, height = ax.get_position(original=True).transformed(ax.figure.transSubfigure).size
    return width / ax.figure.dpi, height / ax.figure.dpi


def show_spines(ax: Axes, *sides: str) -> None:
    """Show only these sides of the axes, in grey, and no grid."""
    for side, spine in ax.spines.items():
        spine.set(visible=side in sides, color="#999999", linewidth=0.7)
    ax.tick_params(color="#999999", labelsize=font_points(SMALL), length=3)
    ax.grid(False)


def write(
    ax: Axes,
    text: str,
    at: Any,
    shift: tuple[float, float] = (0, 0),
    size: float = NORMAL,
    color: Any = None,
    **properties: Any,
) -> Annotation:
    """Write text at a data point, moved by `shift` points. By default it is centred there."""
    if color is None and "bbox" in properties:  # the user's text colour may not show on our box
        color = INK
    text, style = styled(text, size, color)
    style |= {"ha": "center", "va": "center", "annotation_clip": False, "zorder": 6}
    return ax.annotate(text, tuple(at), shift, textcoords="offset points", **style | properties)


def styled_title(title: str, inches: float, scale: float) -> tuple[str, dict[str, Any]]:
    """Return a title wrapped to a width, and its properties at `scale` times the usual size."""
    usual = FontProperties(size=rcParams["axes.titlesize"]).get_size_in_points()
    size = usual / font_scale() * scale
    lines = [wrap_to_inches(line, inches, size) for line in str(title).splitlines()]
    return styled("\n".join(lines), size)


def set_label(axis: Axis, label: str) -> None:
    width, height = axes_inches(axis.axes)
    inches = max(width, 1.4) if axis is axis.axes.xaxis else max(height, 1.8)
    text, style = styled(wrap_to_inches(label, inches, SMALL), SMALL, text_color())
    axis.set_label_text(text, **style)


def set_ticks(axis: Axis, at: Any, names: Sequence[str], size: float = SMALL, **more: Any) -> None:
    style = styled("".join(names), size)[1]
    axis.set_ticks(at, [styled(name)[0] for name in names], **style, **more)


def draw_legend(
    sheet: Sheet, ax: Axes, entries: Sequence[LegendEntry], title: str, criteria: int
) -> None:
    """Draw the legend of a map of this many criteria: beside it if there is room, or else below."""
    if not entries:
        return
    size = sheet.name_size(ax)
    width = sheet.widths.get(ax, 0)
    is_beside = not width or (criteria == 3 and width > 6)
    inches = _SIDE_LEGEND_INCHES if is_beside else width - _SWATCH_INCHES
    entries = [(color, wrap_to_inches(text, inches, size, is_list=True)) for color, text in entries]
    options: dict[str, Any] = {"handlelength": 1.1, "handleheight": 1.1, "columnspacing": 1.2}
    options |= {"alignment": "left", "frameon": False, "fontsize": font_points(size)}
    if is_beside:
        options |= {"loc": "upper left", "bbox_to_anchor": (_side_legend_x(entries, criteria), 1)}
    else:
        if not sheet.owns_axes:
            entries = _entries_that_fit(ax, entries, size)
        widest = max(text_inches(text, size) for _, text in entries) + _SWATCH_INCHES
        columns = max(1, min(int(width / widest), (len(entries) + 1) // 2))
        options |= {"loc": "upper center", "borderaxespad": 0, "borderpad": 0, "ncols": columns}
    # The texts are set afterwards, because matplotlib hides an entry that starts with "_".
    swatches = [Patch(facecolor=color, linewidth=0) for color, _ in entries]
    legend = sheet.record("legend", ax.legend(swatches, ["-"] * len(entries), **options))
    legend.set_title(title)
    colors = [text_color(), *[None] * len(entries)]
    texts = [title, *(text for _, text in entries)]
    for artist, text, color in zip([legend.get_title(), *legend.get_texts()], texts, colors):
        text, style = styled(text, size, color)
        artist.set(text=text, **style)
    if not is_beside:
        legend.set_in_layout(False)
        sheet.legends_below.append(legend)


def _side_legend_x(entries: Sequence[LegendEntry], criteria: int) -> float:
    """Return a legend's left edge, as a fraction of the axes' width."""
    if criteria == 2:  # past the name at the end of the strip
        return 1.28
    fits_beside_apex = sum(text.count("\n") + 1.5 for _, text in entries) < 14
    return 0.88 if criteria == 3 and fits_beside_apex else 1.04


def _entries_that_fit(ax: Axes, entries: list[LegendEntry], size: float) -> list[LegendEntry]:
    """Drop the last entries, so that a legend leaves the map most of the caller's grid cell."""
    cell = ax.get_subplotspec()
    fraction = len(cell.rowspan) / cell.get_gridspec().nrows if cell else 1
    cell_points = fraction * ax.figure.bbox.height / ax.figure.dpi * 72
    lines_left = 0.38 * cell_points / (1.2 * font_points(size))
    for count, (_, text) in enumerate(entries[:-2], 1):
        lines_left -= text.count("\n") + 1.4
        if lines_left < 2:
            return [*entries[:count], ("none", f"and {len(entries) - count} more")]
    return entries


def color_bar_box(sheet: Sheet, ax: Axes, criteria: int) -> tuple[float, float, float, float]:
    """Return the left, bottom, width and height of a map's colour bar, as fractions of its axes."""
    if criteria == 2:
        return 1.06 if sheet.widths else 1.3, 0, 0.025, 1
    if criteria == 3:
        return (0.86, 0.52, 0.03, 0.42) if sheet.is_narrow(ax) else (0.92, 0.48, 0.03, 0.45)
    return 1.02, 0.2, 0.02, 0.6


def draw_color_bar(
    sheet: Sheet, ax: Axes, colors: ScalarMappable, label: str, box: Any
) -> Colorbar:
    """Draw a colour bar in `box`: left, bottom, width and height, as fractions of the axes."""
    # A bar that is tied to an image cannot be removed cleanly when the panel is drawn again.
    untied = ScalarMappable(colors.norm, colors.cmap)
    bar = Colorbar(sheet.record("scale", ax.inset_axes(box)), untied)
    bar.outline.set(linewidth=0.5, edgecolor="#999999")
    bar.ax.tick_params(labelsize=font_points(sheet.name_size(ax)), length=2, color="#999999")
    bar.ax.yaxis.get_offset_text().set_fontsize(font_points(SMALL))
    set_label(bar.ax.yaxis, label)
    return bar
