"""Small markets that several test files start from."""

OPTIONS = "venue edgx-options\naway A 10@1.00 10@1.05\n"
FORMER_OPTIONS = "venue edgx-options\nbefore sum\naway A 10@1.00 10@1.05\n"
EDGA = "venue edga\naway A 100@10.00 100@10.04\n"
INSIDE_LOCK = EDGA + "B1: buy 300 @ 10.02 hidden\nS1: sell 100 @ 10.02 post-only\n"
