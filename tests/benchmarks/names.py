"""How many well-known names and recent words convert at the first try: those of names.txt."""

import os
import tempfile
from pathlib import Path

import tuikkc


def main():
    lines = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    kinds = {line.split()[0]: line.split()[1:] for line in lines if not line.startswith("#")}
    missed = 0
    with tuikkc.Converter(private=True) as converter:
        for kind, items in kinds.items():
            wrong = []
            for reading, spellings in (item.split("=") for item in items):
                if (text := converter.convert(reading)) not in spellings.replace("_", " ").split(
                    "/"
                ):
                    wrong.append(text)
            missed += len(wrong)
            print(f"{kind}: {len(items) - len(wrong)} of {len(items)}; wrong:", *wrong)
    total = sum(map(len, kinds.values()))
    print(f"all: {total - missed} of {total}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["TUIKKC_HOME"]:
        main()
