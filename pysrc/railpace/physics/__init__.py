"""Pure functions of a track and a train: forces, steps, meshes and the fastest run."""
