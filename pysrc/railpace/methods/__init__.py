"""Ways to plan a run. Each gives speeds at positions, and the physics does the rest."""
