"""The fitted constants of learning and personalization. `tuikkc eval constants` writes the file.

Costs are on the scale of the conversion score, where 1 is about a nat.
"""

import json
from pathlib import Path

FILE = Path(__file__).with_name("constants.json")

CONSTANTS: dict[str, float] = json.loads(FILE.read_bytes())
