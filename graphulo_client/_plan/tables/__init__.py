"""What the client asks of a user's table without running a step."""
