"""As much of a problem's tables as goes on paper with it."""

from typing import NamedTuple

from vcfcore.training.problem import Problem
from vcfcore.training.tables.book import book_of, lookups_offered
from vcfcore.training.tables.pages import Lookup, TablePage

# Rows come in whole blocks, so that the wanted one is still to be found. A ticket to judge has more tables.
_ROWS_TO_A_BLOCK = 10
_ROWS_TO_A_JUDGED_BLOCK = 4


class Excerpt(NamedTuple):
    title: str
    note: str
    header: list[str]
    blocks: list[list[list[str]]]  # of rows, each with its label first. Rows are left out between two blocks


def _excerpt(page: TablePage, lookups: list[Lookup], block_size: int) -> Excerpt:
    starts = sorted({row - row % block_size for lookup in lookups for row, _ in lookup.cells})
    blocks: list[list[list[str]]] = []
    for start in starts:
        if start - block_size not in starts:
            blocks.append([])
        for row in range(start, min(start + block_size, len(page.rows))):
            blocks[-1].append([page.rows[row], *(page.cell(row, column) for column in range(len(page.columns)))])
    return Excerpt(page.title, page.note, [page.corner, *page.columns], blocks)


def excerpts_to_work_with(problem: Problem) -> list[Excerpt]:
    by_page: dict[TablePage, list[Lookup]] = {}
    for lookup in book_of(problem).lookups.values():
        by_page.setdefault(lookup.page, []).append(lookup)
    return [_excerpt(page, lookups, _ROWS_TO_A_BLOCK) for page, lookups in by_page.items()]


def excerpts_to_judge_with(problem: Problem) -> list[Excerpt]:
    """Each has the rows that any like page is read at, so that a figure from the wrong temperature can be traced."""
    lookups = lookups_offered(problem)
    return [
        _excerpt(page, [each for each in lookups if each.page.rows == page.rows], _ROWS_TO_A_JUDGED_BLOCK)
        for page in dict.fromkeys(lookup.page for lookup in lookups)
    ]
