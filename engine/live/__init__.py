"""What the dock asks of an open network, many times a second."""
