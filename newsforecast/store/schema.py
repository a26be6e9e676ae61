"""The database's format. A released script is never edited: a change is a new script at the end."""

APPLICATION_ID = 0x4E574643  # "NWFC", so that another program's database is not taken for ours

# MIGRATIONS[n] takes a database from format n to format n + 1.
MIGRATIONS = [
    """
    CREATE TABLE headlines (
        day TEXT NOT NULL, text_key INTEGER NOT NULL, story_key INTEGER,
        headline TEXT NOT NULL, source TEXT NOT NULL, section TEXT NOT NULL, url TEXT NOT NULL,
        body TEXT NOT NULL,
        UNIQUE (day, text_key)
    );
    CREATE INDEX headlines_by_story ON headlines (story_key, day) WHERE story_key IS NOT NULL;
    CREATE TABLE series (
        name TEXT NOT NULL, period TEXT NOT NULL, value REAL NOT NULL,
        PRIMARY KEY (name, period)
    ) WITHOUT ROWID;
    CREATE TABLE expectations (
        survey_month TEXT NOT NULL, target_year INTEGER NOT NULL, growth_pct REAL NOT NULL,
        PRIMARY KEY (survey_month, target_year)
    ) WITHOUT ROWID;
    CREATE TABLE revisions (
        name TEXT NOT NULL, period TEXT NOT NULL, old_value REAL NOT NULL, new_value REAL,
        replaced_on TEXT NOT NULL
    );
    CREATE TABLE runs (
        id INTEGER PRIMARY KEY, as_of TEXT NOT NULL, made_on TEXT NOT NULL, summary TEXT NOT NULL
    );
    CREATE TABLE forecasts (
        run INTEGER NOT NULL REFERENCES runs (id), target TEXT NOT NULL, scenario TEXT NOT NULL,
        month TEXT NOT NULL, value REAL NOT NULL, lower_95 REAL, upper_95 REAL,
        PRIMARY KEY (run, target, scenario, month)
    ) WITHOUT ROWID;
    CREATE TABLE scores (
        id INTEGER PRIMARY KEY, subject TEXT NOT NULL, known_in TEXT NOT NULL, summary TEXT NOT NULL
    );
    CREATE TABLE memory (key TEXT PRIMARY KEY, value TEXT NOT NULL);
    """,
]
