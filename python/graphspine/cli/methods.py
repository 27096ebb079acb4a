"""The paragraph on its methods that `graphspine map` prints."""

from __future__ import annotations

from pathlib import Path

from .. import __version__
from .._core.messages import counted
from ..bibliography.networks import Literature, Recipe
from ..drawing.look import Look
from ..network import Network

_NODES = {"coupling": "records with references", "coauthorship": "authors", "keywords": "keywords"}
_LINKS = {
    "cocitation": "the records that cite both",
    "coupling": "the works that both cite",
    "coauthorship": "the records that they wrote together",
    "keywords": "the records that have both",
}
_MEASURES = {
    "cosine": "the cosine, c/√(ab), where a and b are their own counts",
    "jaccard": "the Jaccard index, c/(a + b − c), where a and b are their own counts",
    "association": "the association strength, c/(ab), where a and b are their own counts",
    "count": "that count",
    "share": "that count as a share of all",
}


def about_records(total: int, repeats: int, built: Literature, recipe: Recipe) -> list[str]:
    """Return sentences on what was read and matched."""
    years = built.records["year"].drop_null().to_pylist()
    span = f", published from {min(years)} to {max(years)}" if years else ""
    first = f"We read {counted(total, 'record')}"
    if repeats:
        first += f" (after merging {counted(repeats, 'duplicate')})"
    if recipe.years is not None:
        first += f", and used {len(built.records):,} of them"
    sentences = [f"{first}{span}."]
    if works := built.works:
        sentences.append(
            f"{'They' if recipe.years is None else 'All the records'} have "
            f"{sum(works.counts):,} cited references in "
            f"{len(works.spellings):,} spellings, which we matched to "
            f"{len(set(works.labels) - {None}):,} works by DOI, then by first author, year, volume "
            "and page, or by title."
        )
    if recipe.thesaurus:
        sentences.append(f"Labels were corrected with the thesaurus {Path(recipe.thesaurus).name}.")
    return sentences


def about_network(
    built: Literature, whole: Network, recipe: Recipe, *, only_largest: bool
) -> list[str]:
    """Return sentences on how the nodes were chosen and linked."""
    nodes = _NODES.get(recipe.kind, f"cited {recipe.of}".replace("authors", "first authors"))
    chosen, least = built.network.number_of_nodes(), min(built.network.nodes["count"].to_pylist())
    if chosen == built.candidates:
        selection = f"We took all {chosen:,} {nodes}."
    elif recipe.kind == "coupling":
        selection = (
            f"Of {built.candidates:,} records with references, we took the {chosen:,} that share "
            "most."
        )
    else:
        selection = (
            f"Of {built.candidates:,} {nodes}, we took the {chosen:,} most frequent, with ties in "
            f"alphabetical order; each occurs in at least {counted(least, 'record')}."
        )
    sentences = [
        selection,
        f"For every two we counted {_LINKS[recipe.kind]}, and linked them if that count c was at "
        f"least {recipe.min_count}.",
        f"A link's weight is {_MEASURES[recipe.measure]}.",
    ]
    if dropped := chosen - whole.number_of_nodes():
        why = "outside the largest component" if only_largest else "without a link"
        sentences.append(f"We left out {counted(dropped, 'node')} {why}.")
    return sentences


def about_map(whole: Network, pruned: Network, look: Look, r: float, q: int | None) -> list[str]:
    """Return sentences on the clusters, the pruning and the layout."""
    clusters = len(whole.nodes["cluster"].unique())
    exponent = f"{r:g}".replace("inf", "∞")
    return [
        f"The network has {counted(whole.number_of_nodes(), 'node')} and "
        f"{counted(whole.number_of_edges(), 'link')}.",
        "The Leiden algorithm (Traag, Waltman and van Eck 2019), at resolution "
        f"{look.resolution:g}, divided it into {counted(clusters, 'cluster')}, each named by the "
        "title terms and keywords that most distinguish its records by the log-likelihood ratio "
        "(Dunning 1993).",
        f"The map shows the {counted(pruned.number_of_edges(), 'link')} of its Pathfinder network "
        f"with r = {exponent} and q = {q or 'n − 1'} (Schvaneveldt, Durso and Dearholt 1989), "
        "taking the inverse of a weight as its distance.",
        f'We used graphspine {__version__}, with the layout "{look.method}" '
        f"and the seed {look.seed}.",
    ]
