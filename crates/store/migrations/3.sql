-- Each team's own start, shift and machine, by contest and team.
CREATE TABLE sittings (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
-- The folders that were gathered from contestants, by contest.
CREATE TABLE collections (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
-- What another system has said of a contest that is shadowed, by contest.
CREATE TABLE shadows (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
-- That system's submissions, by contest and their ids there.
CREATE TABLE shadowed (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
