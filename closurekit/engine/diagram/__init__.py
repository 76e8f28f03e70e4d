"""The diagram that makers give, the passes over it, and their twins over rows."""
