"""The networks of a literature."""

from __future__ import annotations

import dataclasses
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._arguments.signatures import takes
from .._core.checks import as_integer, require_one_of
from .._graph import parts
from .._messages import Phrase
from ..documents import Measure, cooccurrence
from ..errors import InputError, warn
from ..network import Network
from . import items
from .records import as_records, is_openalex_id
from .thesaurus import Thesaurus
from .works import Works, author_and_year, find_works, unique_short_labels

Kind = Literal["cocitation", "coupling", "coauthorship", "keywords"]
Cited = Literal["works", "authors", "sources"]
USUAL_TOP = 150


@takes()
def network(
    records: Any,
    kind: Kind = "cocitation",
    *,
    of: Cited = "works",
    top: int | None = USUAL_TOP,
    measure: Measure = "cosine",
    years: tuple[int | None, int | None] | None = None,
    min_count: int = 1,
    thesaurus: Any = None,
) -> Network:
    """Build a network of a literature.

    The weights are similarities, as the result remembers.

    Parameters
    ----------
    records : table, path or list of paths
        What `read` returns, as Arrow, pandas or Polars; or what it takes.
    kind : {"cocitation", "coupling", "coauthorship", "keywords"}, default "cocitation"
        "cocitation" links the works that records cite together, and "coupling" the records that
        cite the same works. "coauthorship" and "keywords" link the authors, or the keywords, of
        the same records.
    of : {"works", "authors", "sources"}, default "works"
        For "cocitation", whether the nodes are the cited works, their first authors or their
        journals.
    top : int or None, default 150
        How many nodes to keep: those in the most records, or for "coupling", the records with the
        most references that others cite too. None keeps all.
    measure : {"cosine", "count", "jaccard", "association", "share"}, default "cosine"
        The weight of a link, as in `cooccurrence`.
    years : tuple of int, optional
        The first and the last year of the records to use. Either may be None.
    min_count : int, default 1
        The fewest records, or for "coupling" references, that a link must stand for.
    thesaurus : path or dict, optional
        Labels, or spellings of references, and what replaces each; nothing drops it. A file has
        the columns `label` and `replace by`. It overrides the matching.

    Returns
    -------
    Network
        Nodes have a short `label`, the `count` of their records, and the mean `year` of those. A
        record as a node has the `count` of its references, and its own `year`. Works and records
        also have their `doi`, and a `description` in full.

    Raises
    ------
    InputError
        If the records have nothing to link, as when an export lacks the references.

    Notes
    -----
    Cost: that of `matches` and of `cooccurrence`.

    References
    ----------
    Co-citation is due to Small (1973), and coupling to Kessler (1963).

    Examples
    --------
    >>> records = pa.table({"year": [2020, 2021], "keywords": [["Maps", "trees"], ["maps"]]})
    >>> network(records, "keywords").nodes.to_pydict()
    {'label': ['maps', 'trees'], 'count': [2, 1], 'year': [2020.5, 2020.0]}
    """
    recipe = Recipe(kind, of, top, measure, years, min_count, thesaurus)
    return build(as_records(records), recipe).network


@dataclasses.dataclass(frozen=True)
class Recipe:
    """The arguments of `network`."""

    kind: Kind = "cocitation"
    of: Cited = "works"
    top: int | None = USUAL_TOP
    measure: Measure = "cosine"
    years: tuple[int | None, int | None] | None = None
    min_count: int = 1
    thesaurus: Any = None

    def __post_init__(self) -> None:
        require_one_of("kind", self.kind, get_args(Kind))
        require_one_of("of", self.of, get_args(Cited))
        require_one_of("measure", self.measure, get_args(Measure))
        if self.of != "works" and self.kind != "cocitation":
            raise InputError(Phrase("{of} is for co-citation, not for {}", self.kind, of=self.of))
        if self.top is not None:
            as_integer("top", self.top)
        as_integer("min_count", self.min_count)


class Literature(NamedTuple):
    """A network, with what lies behind it."""

    network: Network
    records: pa.Table  # those of the years that were asked for
    incidence: Any  # a CSR matrix of ones, those records by the nodes
    candidates: int  # how many nodes there would be without `top`
    works: Works | None


def build(all_records: pa.Table, recipe: Recipe) -> Literature:
    """Do the work of `network`."""
    import scipy.sparse

    records = _of_years(all_records, recipe.years)
    thesaurus = Thesaurus(recipe.thesaurus)
    found, works = _find_items(all_records, records, recipe, thesaurus)
    thesaurus.warn_of_unused()
    how: dict[str, Any] = {"measure": recipe.measure, "min_count": recipe.min_count}
    if recipe.kind == "coupling":
        shared = found.incidence @ (found.incidence.sum(axis=0) > 1)
        citing = np.flatnonzero(np.diff(found.incidence.indptr))
        kept = np.sort(citing[np.argsort(-shared[citing], kind="stable")[: recipe.top]])
        linked = cooccurrence(found.incidence[kept].T, **how)
        incidence = scipy.sparse.csr_array(scipy.sparse.identity(len(records), np.int64))[:, kept]
        nodes = linked.with_nodes(**_record_attributes(records.take(kept)))
        return Literature(nodes, records, incidence, len(citing), works)
    linked = cooccurrence(found.incidence, top=recipe.top, min_item_count=1, **how)
    incidence = found.incidence[:, linked.labels]
    labels = [found.labels[item] for item in linked.labels]
    attributes = {"label": labels, "year": _mean_years(records, incidence)}
    if works is not None and recipe.of == "works":
        attributes |= _work_attributes(works, labels)
    candidates = int((found.incidence.sum(axis=0) > 0).sum())
    return Literature(linked.with_nodes(**attributes), records, incidence, candidates, works)


def linked_part(literature: Literature, *, only_largest: bool = False) -> Literature:
    """Return a literature without the nodes that have no link, or with its largest component."""
    network = literature.network
    if not network.number_of_edges():
        raise InputError(
            "no two nodes are linked", "use more records, a higher {top} or a lower {min_count}"
        )
    inside = parts.in_largest_component(network) if only_largest else parts.has_edge(network)
    return literature._replace(
        network=parts.take_nodes(network, inside),
        incidence=literature.incidence[:, np.flatnonzero(inside)],
    )


def _of_years(records: pa.Table, years: Any) -> pa.Table:
    if years is None:
        return records
    if isinstance(years, range) and years.step == 1:
        years = (years.start, years.stop - 1)
    if not isinstance(years, tuple | list) or len(years) != 2:
        raise InputError(
            f"years must be a first and a last year, such as (2010, 2020), not {years!r}"
        )
    first, last = (
        limit if year is None else min(as_integer("a year", year), 9999)
        for year, limit in zip(years, (0, 9999), strict=True)
    )
    chosen = records.filter((pc.field("year") >= first) & (pc.field("year") <= last))
    if not len(chosen):
        low, high = pc.min_max(records["year"]).as_py().values()
        known = f"they run from {low} to {high}" if low else "none has a year"
        raise InputError(f"no record is of the years {first} to {last}; {known}")
    return chosen


def _find_items(
    all_records: pa.Table, records: pa.Table, recipe: Recipe, thesaurus: Thesaurus
) -> tuple[items.Items, Works | None]:
    """The items of the records. Works are matched in all, so that periods share labels."""
    from ..formats.exports.reading import HOW_TO_EXPORT_REFERENCES

    if recipe.kind in ("keywords", "coauthorship"):
        name, find = (
            ("keywords", items.keywords)
            if recipe.kind == "keywords"
            else ("authors", items.authors)
        )
        if not (found := find(records, thesaurus)).labels:
            raise InputError(f"the records have no {name}")
        return found, None
    if not pc.max(pc.list_value_length(records["references"])).as_py():
        raise InputError(
            f"the records have no cited references. {HOW_TO_EXPORT_REFERENCES}",
            "or link them with {kind=keywords} or {kind=coauthorship}",
        )
    works = find_works(all_records, thesaurus if recipe.of == "works" else Thesaurus(None))
    if recipe.of == "works":
        found = items.cited_works(records, works)
    else:
        cited = items.cited_authors if recipe.of == "authors" else items.cited_sources
        found = cited(records, works, thesaurus)
    if not found.incidence.nnz:
        raise InputError(f"the references name no {recipe.of}; OpenAlex gives only their ids")
    if recipe.of != "works" and any(map(is_openalex_id, works.spellings)):
        warn(f"OpenAlex gives only ids, so {recipe.of} are known only of works among the records.")
    return found, works


def _mean_years(records: pa.Table, incidence: Any) -> list[float | None]:
    years = records["year"].fill_null(0).to_numpy()
    totals, counts = (incidence.T @ values for values in (years, years > 0))
    return [total / count if count else None for total, count in zip(totals, counts, strict=True)]


def _work_attributes(works: Works, labels: list[str]) -> dict[str, Any]:
    """The DOI of each work, and its commonest spelling."""
    doi: dict[str | None, str | None] = dict.fromkeys(labels)
    spelling = dict(doi)
    for label, text, cited in zip(works.labels, works.spellings, works.parts, strict=True):
        if label in doi:
            spelling[label] = spelling[label] or text
            doi[label] = doi[label] or cited.true_doi
    return {
        "doi": pa.array(doi.values(), pa.string()),
        "description": pa.array(spelling.values(), pa.string()),
    }


def _record_attributes(records: pa.Table) -> dict[str, Any]:
    """The attributes of records as nodes."""
    labels: dict[int, str | None] = {}
    for i, record in enumerate(records.select(["id", "title", "year", "authors"]).to_pylist()):
        surname = (next(iter(record["authors"] or ()), None) or "").partition(",")[0]
        labels[i] = author_and_year(
            surname or record["title"] or record["id"] or "Anon.", record["year"]
        )
    return {
        "label": list(unique_short_labels(labels).values()),
        "year": records["year"],
        "doi": records["doi"],
        "description": records["title"],
    }
