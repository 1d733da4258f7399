-- Each row is one record as JSON, under a key that makes it unique. Rows are read in rowid order.
CREATE TABLE event (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE contests (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE versions (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE teams (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE entries (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE accounts (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE sessions (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE openings (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE submissions (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE judgements (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
-- Keyed by submission, so that none has two live jobs.
CREATE TABLE jobs (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE rejudges (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE clarifications (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE deliveries (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE printouts (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;
CREATE TABLE runners (key TEXT NOT NULL UNIQUE, body TEXT NOT NULL) STRICT;

-- These two are not held in memory. A report is deflated JSON.
CREATE TABLE reports (judgement INTEGER PRIMARY KEY, body BLOB NOT NULL) STRICT;
CREATE TABLE audit (number INTEGER PRIMARY KEY, body TEXT NOT NULL) STRICT;

CREATE TRIGGER judgements_are_appended BEFORE UPDATE ON judgements
BEGIN SELECT RAISE(ABORT, 'a judgement is never overwritten'); END;
CREATE TRIGGER versions_are_appended BEFORE UPDATE ON versions
BEGIN SELECT RAISE(ABORT, 'a problem version is never overwritten'); END;
CREATE TRIGGER audit_is_appended BEFORE UPDATE ON audit
BEGIN SELECT RAISE(ABORT, 'an audit entry is never overwritten'); END;
