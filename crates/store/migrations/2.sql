-- Final results, by contest.
CREATE TABLE seals (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
-- The ids of removed teams.
CREATE TABLE retired_team_ids (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;

CREATE TRIGGER seals_are_not_edited BEFORE UPDATE ON seals
BEGIN SELECT RAISE(ABORT, 'final results are never overwritten'); END;
