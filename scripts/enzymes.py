"""Prints the table of restriction enzymes that dnafind is built with.

The sites are REBASE's, by way of Biopython. To bring them up to date:

    pip install --upgrade biopython
    python3 scripts/enzymes.py > src/pattern/enzymes/rebase.tsv
"""

import re

import Bio
from Bio.Restriction import Restriction_Dictionary as rebase


def main() -> None:
    release = re.search(r"version (\d+ \(\d+\))", rebase.__doc__ or "")
    if not release:
        raise SystemExit("this Biopython does not say which release of REBASE it holds")
    print("# The commercially available restriction enzymes and their recognition sites.")
    print(f"# From REBASE {release[1]} by way of Biopython {Bio.__version__}; made by scripts/enzymes.py.")
    print("# REBASE is the work of R. J. Roberts, T. Vincze, J. Posfai and D. Macelis: https://rebase.neb.com")
    for name, enzyme in sorted(rebase.rest_dict.items()):
        if enzyme["suppl"]:
            # Biopython's names are identifiers, so CviKI-1 is CviKI_1 there.
            print(name.replace("_", "-"), enzyme["site"], sep="\t")


if __name__ == "__main__":
    main()
