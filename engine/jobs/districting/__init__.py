"""What the jobs that make districts and choose sites share."""
