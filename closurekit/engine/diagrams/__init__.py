"""The diagram that routes make, and the questions that read it."""
