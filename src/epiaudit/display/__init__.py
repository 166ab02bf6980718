"""Cards, plots, diagrams and reports."""
