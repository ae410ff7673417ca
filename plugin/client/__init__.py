"""Setting up, starting and talking to the engine's process."""
