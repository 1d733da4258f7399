-- Each team's own start, shift and machine, by contest and team.
CREATE TABLE sittings (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
-- The folders that were gathered from contestants, by contest.
CREATE TABLE collections (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
