"""The maximal or the minimal members of a family."""
