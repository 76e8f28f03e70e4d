"""Questions, problems and routes in general, and the planner that brings them together."""
