"""The widgets. They read engine state and submit commands, and hold no trading rule."""
