"""Cheapest-path queries in Cypher over SQL tables.

    with wend.connect("roads.db") as db:
        for row in db.query("MATCH ({id: $a})-[e]->({id: $b}) CHEAPEST SUM e.km AS km RETURN km",
                            {"a": 1, "b": 42}):
            print(row["km"])
"""

import os
import threading

from . import _wend
from ._connection import Connection, connect
from ._errors import Error, Notice
from ._importing import ImportedTable, ImportReport
from ._result import Changes, Result
from ._row import Row
from ._values import Duration, Point
from ._wend import Node, Path, Relationship

__all__ = ["Changes", "Connection", "Duration", "Error", "ImportReport", "ImportedTable", "Node",
           "Notice", "Path", "Point", "Relationship", "Result", "Row", "connect"]
__version__ = _wend.version()

for _name in __all__:
    globals()[_name].__module__ = __name__

_wend.set_main_thread(threading.main_thread().ident or 0)
os.register_at_fork(after_in_child=lambda: _wend.set_main_thread(threading.get_ident()))
