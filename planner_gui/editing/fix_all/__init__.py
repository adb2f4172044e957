"""Makes a schedule legal with little change: retime first, move loads where that fails, add a driver last.

`run` calls the stages in this order: `trailers`, `days`, `head_counts`, `missing_loads`, and `head_counts` again.
Each works on the one `Mender`, may raise OutOfTime, and leaves only whole steps.
"""

from planner_gui.editing.fix_all.mender import Mended
from planner_gui.editing.fix_all.run import fix_all, require_schedule
from planner_gui.editing.params import FIX_SECONDS

__all__ = ["FIX_SECONDS", "Mended", "fix_all", "require_schedule"]
