"""python grade.py homework/*.py"""

import sys
from pathlib import Path

import congest

for path in sys.argv[1:]:
    try:
        run = congest.run(congest.load(path)[-1], scenario=Path(__file__).with_name("task.yaml"))
        verdict = f"passed in {run.rounds} rounds" if run.ok else f"{run.status}: {run.error}"
    except congest.InputError as refusal:
        verdict = f"refused: {refusal}"
    print(f"{Path(path).stem}: {verdict}")
