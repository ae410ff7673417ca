"""Readers: files and downloads in, networks and points out."""
