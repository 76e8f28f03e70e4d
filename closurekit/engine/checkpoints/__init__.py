"""Counts that can be resumed from a file. docs/contributors/stored-files.md describes the formats."""
