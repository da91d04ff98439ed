"""Writes the benchmark's two barcode lists, and prints reads.fq with a barcode of each in front."""

import random
import sys
from pathlib import Path

BASES = "ACGT"


def write_list(path: str, count: int, length: int, distance: int) -> list[str]:
    """Random barcodes, of which any two differ in at least `distance` letters."""
    barcodes: set[str] = set()
    while len(barcodes) < count:
        new = "".join(random.choices(BASES, k=length))
        rivals = barcodes if distance > 1 else ()
        if not any(sum(map(str.__ne__, new, old)) < distance for old in rivals):
            barcodes.add(new)
    listed = random.sample(sorted(barcodes), count)
    Path(path).write_text("".join(f"bc{number}\t{barcode}\n" for number, barcode in enumerate(listed, 1)))
    return listed


def main() -> None:
    random.seed(0)
    samples, cells = write_list("bc96.tsv", 96, 8, 3), write_list("bc737k.tsv", 737_280, 16, 1)[:10_000]
    with open("reads.fq") as lines:
        for header, letters, plus, quality in zip(lines, lines, lines, lines):
            front = list(random.choice(samples) + random.choice(cells))
            if random.random() < 0.2:
                front[random.randrange(len(front))] = random.choice(BASES + "N")
            sys.stdout.writelines([header, *front, letters[len(front) :], plus, quality])


if __name__ == "__main__":
    main()
