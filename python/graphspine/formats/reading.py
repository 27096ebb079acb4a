"""Reading a file of any format."""

from __future__ import annotations

import dataclasses
import unicodedata
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from .._core.checks import require_one_of
from .._core.options import Options
from .._core.progress import Reporter, preliminary
from .._graph import parts
from .._graph.note_places import KEY
from .._graph.notes import from_text
from .._messages import Phrase
from .._prepared.carried import network_with_meaning
from .._prepared.input_warnings import warn_if_weights_overlooked
from ..adapters.own import NetworkAdapter
from ..errors import InputError
from ..network import Network
from ..points import Points
from .options import ReadOptions
from .paths import FilePath, named_in_errors
from .points.reading import holds_points, read_points
from .recognition import recognise
from .registry import READABLE, SELECTORS
from .source import Source
from .workbooks.reading import filled_sheet_titles


def read_file(path: FilePath, options: ReadOptions) -> Network | Points:
    """Return the network or the points in a file, as `graphspine.read` describes."""
    return read_with_inferences(path, options)[0]


def read_with_inferences(
    path: FilePath, options: ReadOptions
) -> tuple[Network | Points, dict[str, str]]:
    """Return a file's network or points, and what was inferred about the file, by topic."""
    require_one_of("format", options.format, (None, *READABLE, "fasta"))
    if options.combine and options.directed is None:
        options = dataclasses.replace(options, directed=False)
    graph_options = options.graph_options
    with (
        named_in_errors(path, "standard input") as file,
        Reporter(options.progress, "read") as reporter,
    ):
        # Work that is no parsing, such as numbering labels, reports through the options.
        source = Source(
            file, dataclasses.replace(options, progress=reporter.between(0.1, 1)), reporter
        )
        if holds_points(source):
            return read_points(source), source.inferred
        format = recognise(source)
        for option in SELECTORS:
            if getattr(options, option) is not None and option not in format.selectors:
                raise InputError(Phrase(f"{{{option}}} does not apply to this format"))
        source.inferred["format"] = format.title
        if format.is_text:
            source.inferred["encoding"] = ""  # This keeps its place in the order.
        network = _with_noted_meaning(format.reader()(source))
        if format.is_text:
            source.inferred["encoding"] = source.decoder.name
        if format.graph_options_come_later:
            network = network_with_meaning(NetworkAdapter(network, graph_options))
        elif graph_options.directed is not None:
            network = parts.replace(network, directed=graph_options.directed)
        _warn_of_lookalikes(network, source)
    # A reader notes only the reason for the direction, which is not settled until now.
    reason = source.inferred.pop("direction", "as the file says")
    if options.directed is not None:
        reason = "as was asked for"
    direction = "directed" if network.directed else "undirected"
    source.inferred["direction"] = f"{direction}, {reason}"
    if options.combine:
        if options.weight is not None:  # The sums would be counts of rows, and pass for weights.
            warn_if_weights_overlooked(NetworkAdapter(network, Options()))
        network = network.to_undirected(options.combine)
    return network, source.inferred


def _with_noted_meaning(network: Network) -> Network:
    """Take out the note that a reader has left among the attributes, and follow it if it holds."""
    if KEY not in network.attributes:
        return network
    attributes = dict(network.attributes)
    note = from_text(attributes.pop(KEY)).get(parts.meaning(network).column or "weight")
    network = parts.replace(network, attributes=attributes)
    if note is None or not network.weighted:
        return network
    noted = note.meaning_for(parts.kernel_edges(network), parts.labels_of(parts.node_rows(network)))
    return network if noted is None else parts.with_meaning(network, noted)


def _warn_of_lookalikes(network: Network, source: Source) -> None:
    """Warn of labels that differ only in how their accents are stored, as macOS and Windows do."""
    labels = network.nodes["label"]
    if not (pa.types.is_string(labels.type) or pa.types.is_large_string(labels.type)):
        return
    spellings: dict[str, str] = {}
    for label in labels.filter(pc.invert(pc.string_is_ascii(labels))).to_pylist():
        if spellings.setdefault(unicodedata.normalize("NFC", label), label) != label:
            source.warn(
                f"two nodes are labelled {label!r}, with their accents stored in different ways",
                "if they are one, convert the file to Unicode's form NFC",
            )
            return


def read_for(
    path: FilePath, options: Options, sheet: str | None = None
) -> tuple[Network | Points, Options]:
    """Read a file given as a `graph` argument, and return the options that are left to apply."""
    reading = ReadOptions(
        directed=options.directed,
        weight=options.weight,
        source=options.source,
        target=options.target,
        zeros=options.zeros,
        sheet=sheet,
        similarity=options.similarity,
        expects_strengths=options.expects_strengths,
        threads=options.threads,
        progress=preliminary(options.progress),
    )
    weight = None if options.weight is None else "weight"
    return read_file(path, reading), dataclasses.replace(options, weight=weight)


def sheet_titles(path: FilePath) -> list[str]:
    """Return the titles of a workbook's sheets that are not empty; none if it cannot be read."""
    try:
        return filled_sheet_titles(Source(Path(path), ReadOptions()))
    except Exception:  # reading the file raises this later
        return []
