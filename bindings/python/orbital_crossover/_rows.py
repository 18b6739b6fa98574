"""A matrix that a modelling language gives row by row."""

from collections.abc import Iterable

import numpy as np

from ._arrays import Block, Real, real_vector


class Rows:
    def __init__(self) -> None:
        self.starts = [0]
        self.columns: list[int] = []
        self.values: list[Real] = []
        self.lower: list[Real | None] = []
        self.upper: list[Real | None] = []

    def add(self, terms: Iterable[tuple[int, Real]], lower: Real | None, upper: Real | None) -> None:
        for column, value in terms:
            self.columns.append(column)
            self.values.append(value)
        self.starts.append(len(self.values))
        self.lower.append(lower)
        self.upper.append(upper)

    def blocks(self, columns: int) -> list[Block]:
        indices = (np.array(self.starts, np.int64), np.array(self.columns, np.int64))
        return [Block("csr", (len(self.lower), columns), indices, real_vector("the coefficients", self.values))]
