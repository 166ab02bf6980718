"""What follows from a model: equilibria, thresholds, stability and trajectories."""
