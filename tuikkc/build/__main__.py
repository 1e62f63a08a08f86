"""Makes the files that the package needs and the repository does not hold."""

import json

from romkan2 import ROMKAN_H

from tuikkc.build.system_lexicon import compile_lexicon
from tuikkc.built_files import PACKAGE

(PACKAGE / "text/romkan.json").write_text(json.dumps(ROMKAN_H))
compile_lexicon(PACKAGE / "lexicon/compiled")
