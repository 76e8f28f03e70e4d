"""Labels that are hard to write and to read back."""

from hypothesis import strategies as st

AWKWARD = [
    "",
    " ",
    "NA",
    "007",
    "1.0",
    "0",
    "1",
    "=1+1",
    "-1",
    "'",
    "'=x",
    "''",
    "a b",
    "a,b",
    '"',
    "#",
    "{}",
    "|",
    "->",
    "---",
    "x",
]
AWKWARD += [
    "false",
    "size",
    "members",
    "e\u0301",
    "\n",
    "\r",
    "\ufeff",
    "sep=;",
    "elements:",
    "|r|",
    "[1]",
    "B",
    "\\",
    "<a>",
    "n1",
    "a; b",
    "{x}",
]
LABEL = st.sampled_from(AWKWARD) | st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=3)
LABELS = st.lists(LABEL, max_size=4, unique=True)
