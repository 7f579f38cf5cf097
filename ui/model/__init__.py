"""What the widgets share: the open work, its clock, and the lesson in progress."""
