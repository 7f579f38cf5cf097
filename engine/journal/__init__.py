"""Everything that was done and what came of it: rewind, lessons, comparisons and reports."""
