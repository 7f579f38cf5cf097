"""Puts the engine's own decisions into words. Nothing here decides anything."""
