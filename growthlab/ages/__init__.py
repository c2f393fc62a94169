"""Size at age: the models, their fits and groups, straight-line plots, and the papers' methods."""
