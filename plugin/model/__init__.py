"""What the user has made: the truth that is saved with the project and replayed to the engine."""
