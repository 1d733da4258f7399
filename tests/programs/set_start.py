"""set_start.py DATABASE MOMENT: sets the start of the contests of an event that is not open."""

import sqlite3
import sys

with sqlite3.connect(sys.argv[1]) as database:
    database.execute(
        "UPDATE contests SET body = json_set(body, '$.schedule.start', ?)", [int(sys.argv[2])]
    )
