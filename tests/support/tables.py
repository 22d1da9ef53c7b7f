"""The CSV files that the commands write."""

import csv


def read_csv(path):
    with path.open() as file:
        return list(csv.DictReader(file))
