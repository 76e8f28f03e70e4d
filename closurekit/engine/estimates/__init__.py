"""About how many members a family has, where no count is in reach."""
