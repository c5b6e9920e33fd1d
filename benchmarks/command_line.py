"""How long the command line takes to start, and to classify a long table."""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROGRAM = Path(__file__).parents[1] / "main.py"
ROWS = 50_000


def seconds(arguments: list[str], folder: str, rounds: int) -> float:
    environment = {**os.environ, "OPSROOM_DATA": folder, "PYTHONPATH": str(PROGRAM.parent)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    taken = []
    for _round in range(rounds):
        start = time.perf_counter()
        command = [sys.executable, *arguments]
        subprocess.run(command, check=True, capture_output=True, cwd=folder, env=environment)
        taken.append(time.perf_counter() - start)
    return statistics.median(taken)


def write_table(path: Path) -> None:
    draw = random.Random(1).randrange
    rows = (
        f"Place {n},{draw(300)},{draw(3000)},{draw(200_000)},{draw(10**8)},{draw(1, 5)}\n"
        for n in range(ROWS)
    )
    path.write_text("name,deaths,injured,affected,loss,counties\n" + "".join(rows))


def main() -> None:
    cases = {
        "loading every command (the baseline)": (["-c", "import main; main.app"], 7),
        "--help": ([str(PROGRAM), "--help"], 7),
        "classify, typed figures": ([str(PROGRAM), "classify", "--deaths", "12"], 7),
        f"classify, {ROWS:,} rows": ([str(PROGRAM), "classify", "table.csv"], 1),
        f"classify --json, {ROWS:,} rows": ([str(PROGRAM), "classify", "table.csv", "--json"], 1),
    }
    with tempfile.TemporaryDirectory() as folder:
        write_table(Path(folder, "table.csv"))
        for name, (arguments, rounds) in cases.items():
            print(f"{name}: {seconds(arguments, folder, rounds):.2f} s")


if __name__ == "__main__":
    main()
