"""The one way from a result to a table.

A result defines a `Table`: a stream of batches, and columns that take their cells from a batch. The kind of a
column spells its cells, and a format puts the spellings together. So no result knows a format.
"""
