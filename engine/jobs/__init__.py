"""The analyses from files to files, shared by the command and the worker."""
