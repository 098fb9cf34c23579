"""The data file: tables, opening, migrations and backups."""
